package sluice.demo.developer;

import java.util.List;
import java.util.Optional;
import sluice.async.Outbox;
import sluice.demo.server.TodoServer;
import sluice.store.Feature;

/**
 * What the developer menu works on. Use it on the FX thread.
 *
 * @param server the built-in server, unless another is in use
 * @param openSecondWindow opens the same list with a store of its own, as another user would
 * @param openScratchList opens a window on that server's scratch list
 */
public record DeveloperTools(Optional<TodoServer> server, Runnable openSecondWindow, Runnable openScratchList) {
    /** Lets durable writes run without keeping them, for a store that is not kept either. */
    public static final Feature FORGETFUL_OUTBOX = Outbox.backedBy(
            new Outbox.Journal() {
                @Override
                public void save(Outbox.Write<?> write) {}

                @Override
                public void remove(String id) {}
            },
            List.of());
}
