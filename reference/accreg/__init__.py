"""High-order accumulative regularization, with every invariant checked."""
