package sluice.store.internal;

/** Marks a feature that others build on, so that it is installed before those that are added together with it. */
public interface Groundwork {}
