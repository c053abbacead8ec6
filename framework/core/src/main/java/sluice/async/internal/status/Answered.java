package sluice.async.internal.status;

/** An error that a server has answered with. */
public interface Answered {
    /** Returns the HTTP status. */
    int status();
}
