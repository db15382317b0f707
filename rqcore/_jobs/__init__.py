"""Running chunks of work: threads or clusters, progress, interruption, checkpoints."""
