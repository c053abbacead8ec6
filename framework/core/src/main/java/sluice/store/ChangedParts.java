package sluice.store;

import java.util.function.Consumer;

/** Marks the parts that a partition reports, and stops it once computing all observed parts is the cheaper way. */
final class ChangedParts implements Consumer<Object> {
    /** Ends the partition's walk. */
    static final class TooMany extends RuntimeException {
        private static final long serialVersionUID = 1;

        TooMany() {
            super("More keys have changed than parts are observed", null, false, false);
        }
    }

    private final Node.Parts parts;
    private final DirtyNodes dirty;
    private long room;

    ChangedParts(Node.Parts parts, DirtyNodes dirty) {
        this.parts = parts;
        this.dirty = dirty;
        this.room = 256 + 2L * parts.byKey.size();
    }

    @Override
    public void accept(Object key) {
        if (--room < 0) {
            throw new TooMany();
        }
        dirty.mark(parts.byKey.get(key));
    }
}
