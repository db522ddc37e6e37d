"""The figures of icsweep-plot and icsweep.plot."""
