"""The figures of icsweep-plot."""
