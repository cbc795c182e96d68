"""The fast exact solver: branch and price over cliques. docs/solver.md gives the argument for each step.

    engine               which methods a component gets
    components, blocks   the reductions: components apart, true twins together
    bound/               the upper bound, by column generation
    annealing, diving    the primal heuristics
    close/               what turns a narrow gap into a proof
    incumbent            the best solution and bound of a component, which its methods share
    scheduler            sharing the cores among the methods
    kernels/             the inner loops, which are compiled at installation

Everything here maximises the edges kept: a clique of s vertices keeps s(s-1)/2. An upper bound on those is a lower
bound on the deletions.
"""
