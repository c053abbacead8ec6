package sluice.persist;

/**
 * An entry as it is on disk.
 *
 * @param number what the storage knows it by
 * @param positions those of its rows
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record StoredEntry(long number, SavedPart.Entry entry, long[] positions) {}
