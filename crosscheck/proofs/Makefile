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

# by-cluster's trees of cases, the slowest first.
GENERATED += $(foreach start,9 4 8 2 7 5 3 6 1 0,generated/Tree$(start).v)
TREE_SEARCH := $(wildcard ../cluster_oracle/analysis/by_cluster/*.py ../../reference/cluster_deletion/by_cluster/*.py)
generated/Tree%.v: by_cluster/write_tree.py $(TREE_SEARCH)
	@echo "finding the cases of by-cluster's start $*"
	@mkdir -p generated
	@$(PYTHON) $< $* > $@.part && mv $@.part $@

# The steps of the Python reference, for the checker in steps/.
GENERATED += $(foreach part,Tsur ByCluster Vectors Slips,generated/StepsOf$(part).v)
STEP_SOURCES := $(wildcard steps/*.py ../../reference/*/*.py ../../reference/*/*/*.py ../../corpus/cluster_corpus/*.* \
	../../corpus/cluster_corpus/graphs/* $(foreach folder,ports replay traces,../cluster_oracle/$(folder)/*.*))
generated/StepsOf%.v: $(STEP_SOURCES)
	@echo "writing $@"
	@mkdir -p generated
	@$(PYTHON) -m steps.write_steps $* > $@.part && mv $@.part $@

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
