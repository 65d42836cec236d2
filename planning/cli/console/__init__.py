"""Answers in words, a module for each kind, so that a command imports only what it prints."""
