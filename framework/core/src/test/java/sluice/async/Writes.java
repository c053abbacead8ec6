package sluice.async;

import java.util.List;
import sluice.store.Feature;

public final class Writes implements Outbox.Journal {
    /** Returns an outbox for a test that has no restart. */
    public static Feature inMemory() {
        return Outbox.backedBy(new Writes(), List.of());
    }

    @Override
    public void save(Outbox.Write<?> write) {}

    @Override
    public void remove(String id) {}
}
