def pendant(G):
    for u in G:
        if G.degree(u) == 1:
            (v,) = G[u]
            if G.degree(v) == 2:
                yield [{(v, w) for w in G[v] if w != u}]
