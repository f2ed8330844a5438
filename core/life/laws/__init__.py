"""Life laws, fitted by maximum likelihood."""
