"""Whatever a light can show: one file for each kind. The store finds the files by itself."""
