package sluice.tracker.view;

/**
 * What the "Try" menu does. The first two block, and may be called on any thread.
 *
 * @param stopServer stops the back end
 * @param startServer starts it again
 * @param openSecondWindow opens another client, on the FX thread
 */
public record Experiments(Runnable stopServer, Runnable startServer, Runnable openSecondWindow) {}
