package sluice.store.internal;

/** Marks a subscriber that keeps a copy which others read, such as a bound list. It is called before them. */
public interface Mirror {}
