"""The fast exact solver. docs/solver.md gives the argument for each step.

    reduce     merge true twins into blocks
    bound/     prices that pay for every clique, and so cap the edges that a clustering keeps
    improve    simulated annealing
    close/     what turns a narrow gap into a proof

`engine` splits the graph and reports, `methods` says what each component gets, `incumbent` holds what is known of one,
and `turns` shares the cores. Everything here counts the edges kept: a clique of s vertices keeps s(s-1)/2.
"""
