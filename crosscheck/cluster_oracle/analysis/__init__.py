"""The paper's lemmas and its running-time bound, as things that can be checked."""
