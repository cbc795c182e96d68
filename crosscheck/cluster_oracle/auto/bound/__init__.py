"""Prices. `gradient` and `tabu` look for good ones in floating point, and only `pricing` makes them a bound."""
