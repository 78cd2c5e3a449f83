"""One module a subject. One that needs unshipped data sets holds nothing else."""
