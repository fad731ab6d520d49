"""The workbench and the live page: thin faces over `daq.commands.app` and `daq.commands.watch`."""
