package sluice.live;

import static sluice.async.None.NONE;

import java.io.IOException;
import sluice.async.None;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.internal.Instruction;

/** An instruction about a connection, which fails with what its work throws. */
final class FeedCommand implements Instruction<None> {
    interface Work {
        void run(Store store) throws IOException;
    }

    private static final System.Logger LOG = System.getLogger("sluice.live");

    private final String type;
    private final Work work;

    FeedCommand(String type, Work work) {
        this.type = type;
        this.work = work;
    }

    @Override
    public String actionType() {
        return type;
    }

    @Override
    public void execute(Store store, Reply<None> reply) {
        try {
            work.run(store);
            reply.succeed(NONE);
        } catch (IOException failure) {
            LOG.log(System.Logger.Level.WARNING, type + " failed: " + failure.getMessage());
            reply.fail(failure);
        }
    }

    @Override
    public String toString() {
        return type;
    }
}
