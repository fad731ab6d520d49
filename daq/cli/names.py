"""The commands, each with its line in `thermodaq --help`."""

COMMANDS = {
    "demo": "Record, fit and report a simulated experiment; needs no hardware.",
    "new": "Write a commented experiment file to fill in.",
    "ports": "List serial ports, with a guess at each board.",
    "simulate": "Run a pretend board to record from.",
    "record": "Record a device to a run file.",
    "firmware": "Write out the Arduino sketch and its wiring guide.",
    "calibrate": "Make a probe calibration from ice and boiling points.",
    "watch": "Show a live view of a file that is being written.",
    "inspect": "Show what is in a file, and how it was read.",
    "convert": "Write any readable file as a clean run file.",
    "fit": "Estimate tau, h, alpha and k from a run.",
    "compare": "Set a prediction from given values against a run.",
    "batch": "Fit many runs of one experiment, and pool the results.",
    "predict": "Find the temperature and heat transferred at a given time.",
    "solve": "Find the one unknown that reaches a target temperature.",
    "chart": "Draw Heisler and Groeber charts with your case marked.",
    "materials": "List the built-in materials and their sources.",
    "sensor": "Find a probe's response time, and undo its lag.",
    "time-of-death": "Estimate the time since death from body temperature.",
    "flux": "Find surface heat flux and h from an interior probe.",
}
