"""The files of the report, a module each. In all of them, names and lines of logs stay text."""
