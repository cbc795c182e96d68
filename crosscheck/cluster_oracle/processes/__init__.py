"""Starting processes, limiting their time, and making sure that they end."""
