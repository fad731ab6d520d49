"""The live page: a thin face over `daq.commands.watch`."""
