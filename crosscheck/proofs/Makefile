# Checks every .v file under this folder, and then runs the gate. `make proofs`, at the top of the project, calls this.
# PYTHON must be able to import the project. JOBS is the number of files that are worked on at once.
PYTHON ?= ../../.venv/bin/python
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
MAKEFLAGS += --jobs=$(JOBS) --no-builtin-rules
COQFLAGS := $(filter-out -arg,$(shell cat _CoqProject))

.PHONY: all clean
.DELETE_ON_ERROR:
all:

clean:
	rm -rf generated
	find . \( -name '*.vo' -o -name '*.vo[ks]' -o -name '.*.aux' -o -name '.*.cache' \) -delete

# Programs write some of the files, into generated/. Each adds its files to GENERATED, and gives the rule for them.
GENERATED :=

SOURCES := $(GENERATED) $(sort $(patsubst ./%,%,$(shell find . -name '*.v' -not -path './generated/*')))

all: $(SOURCES:.v=.vo)
	@$(PYTHON) gate.py $(SOURCES)

%.vo: %.v _CoqProject
	$(eval STARTED += $<)
	@echo "[$(words $(STARTED))/$(words $(SOURCES))] checking $<"
	@coqc -q -noglob $(COQFLAGS) $<

generated/dependencies.mk: $(SOURCES) Makefile
	@mkdir -p generated
	@coqdep -f _CoqProject $(SOURCES) > $@

ifneq ($(MAKECMDGOALS),clean)
COQ_LIBRARIES := $(shell coqc -where 2>/dev/null)/user-contrib $(subst :, ,$(COQPATH))
ifeq ($(wildcard $(COQ_LIBRARIES:%=%/mathcomp/zify/zify.vo)),)
$(error The proofs need Coq 8.16, with MathComp and its zify. On Debian 12: \
apt-get install coq libcoq-mathcomp-ssreflect libcoq-mathcomp-zify)
endif
include generated/dependencies.mk
endif
