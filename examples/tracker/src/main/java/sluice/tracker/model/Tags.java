package sluice.tracker.model;

/** What is reloaded when. */
final class Tags {
    /** After a gap in the feed. */
    static final String EVERYTHING = "everything";

    /** After any change of an issue, since only the server knows where that belongs. */
    static final String LISTS = "lists";

    private Tags() {}
}
