"""The idea behind each rule and step, in a sentence or two. The page shows it beside what the trace records."""

OF_RULE = {
    "P3": "The two edges of an induced path cannot both stay, so each branch deletes one of them.",
    "B1": "On a long thin path it is never worse to delete every second edge: either the odd ones or the even ones.",
    "B2": "F_e holds the edges that form an induced path with e. A solution deletes either e or all of F_e.",
    "B3": "No two adjacent edges of an induced cycle of four can both stay, so each branch deletes two opposite ones.",
    "B4": "B4 sorts the vertices into layers around the path u-v-w, cuts the far layers off, and solves what is left.",
    "B5": "B5 applies B3 to two non-adjacent vertices x and y of C, until the cheaper B2 or B4 can take over.",
    "MATCHING": "In a component with no triangle every cluster is a vertex or an edge, so a maximum matching stays.",
    "SMALL": "This component has at most 10 vertices, so it is solved outright.",
    "DENSE": "This component is nearly a clique, so it is solved outright.",
    "CLUSTER": "Each branch picks a clique as the cluster of this vertex, and deletes the edges that leave it. "
    "A clique gets no branch if exchanging some vertices would always do at least as well.",
    "USER": "This rule is not part of the algorithm. The answer is right only if one of its branches leads to an "
    "optimum, which the command check-rule tests.",
}

OF_STEP = {
    "split": "E_j is the first of E_0, E_1, ... that has an edge e with |F_e| ≥ 3. "
    "The instance splits in two: a 1 is added to the name of the one without e, and a 2 to the one without F_e.",
    "first": "No edge of E_0, E_1, ... has |F_e| ≥ 3, so the first stage ends. p counts the splits that led here.",
    "second": "From B_2 on, the layers now form only paths. B1 cuts each one that has 7 or more vertices.",
    "third": "H is now the clique C and a bounded number of other vertices, so the paper's Lemma 1 finds a smallest "
    "solution S for it. That completes one branch of B4.",
}

OF_STEP_GROUP = "To follow the steps while this row is closed, click it or press the right arrow key."
OF_SEARCH = (
    "A search asks whether k deletions suffice. At each node a rule names sets of edges, its branches, one of which "
    "some optimum deletes. The search tries each in turn, with k reduced by its size."
)
OF_LEAF = "The search stops at a cluster graph, or where a branch would delete more edges than k allows."

PROBLEM = "The task: delete the fewest edges so that every component is a clique."
SOLUTION = "A solution is drawn: it deletes the {edges} dotted in red."
NO_SOLUTION = "No search in this trace found a solution, so the graph is drawn as it is."
PROOF = "The first search shows that k = {k} is too few. The second finds this solution."
LAYERS = "The columns are the first rule's layers, around a path u-v-w in A."
NAVIGATION = "Next takes one step of the algorithm, and Next on the path skips the branches that fail."
