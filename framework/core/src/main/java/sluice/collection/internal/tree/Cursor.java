package sluice.collection.internal.tree;

import org.jspecify.annotations.Nullable;

/** A place in an {@link OrderTree}: before one item of one node, which is an entry in a leaf and a tree in a branch. */
public final class Cursor<K, V> {
    private static final class Frame<K, V> {
        final @Nullable Frame<K, V> above;
        final OrderTree<K, V> node;
        final int start;
        int at;

        Frame(@Nullable Frame<K, V> above, OrderTree<K, V> node, int start) {
            this.above = above;
            this.node = node;
            this.start = start;
        }
    }

    private Frame<K, V> frame;

    public Cursor(OrderTree<K, V> tree, int index) {
        frame = new Frame<>(null, tree, 0);
        if (index >= tree.size()) {
            frame.at = tree.items.length;
            return;
        }
        while (index() < index) {
            frame.at = frame.node.itemAt(index - frame.start);
            if (index() < index) {
                descend();
            }
        }
    }

    public boolean isAtEnd() {
        return frame.at == frame.node.items.length;
    }

    public int index() {
        return frame.start + frame.node.entriesBefore(frame.at);
    }

    public Entry<K, V> entry() {
        while (frame.node.height > 0) {
            descend();
        }
        return frame.node.entry(frame.at);
    }

    /** Returns the next entry, and steps over it. */
    public Entry<K, V> take() {
        Entry<K, V> entry = entry();
        skip(1);
        return entry;
    }

    /** Returns whether its next entry but one, in the same leaf, is the other's next. Both must be in leaves. */
    public boolean isOneBefore(Cursor<K, V> other) {
        Object[] items = frame.node.items;
        return frame.at + 1 < items.length && items[frame.at + 1] == other.frame.node.items[other.frame.at];
    }

    private void descend() {
        frame = new Frame<>(frame, frame.node.child(frame.at), index());
    }

    private void skip(int items) {
        frame.at += items;
        while (isAtEnd() && frame.above != null) {
            frame = frame.above;
            frame.at++;
        }
    }

    /** Moves both over the entries that they share, by whole branches where it can, until they differ or one ends. */
    public void skipSharedWith(Cursor<K, V> other) {
        while (!isAtEnd() && !other.isAtEnd()) {
            int shared = sharedItems(frame, other.frame);
            int mine = frame.node.height;
            int theirs = other.frame.node.height;
            if (shared > 0) {
                skip(shared);
                other.skip(shared);
            } else if (mine == 0 && theirs == 0) {
                return;
            } else {
                if (mine >= theirs) {
                    descend();
                }
                if (theirs >= mine) {
                    other.descend();
                }
            }
        }
    }

    private static int sharedItems(Frame<?, ?> a, Frame<?, ?> b) {
        Object[] these = a.node.items;
        Object[] those = b.node.items;
        int most = Math.min(these.length - a.at, those.length - b.at);
        int shared = 0;
        while (shared < most && these[a.at + shared] == those[b.at + shared]) {
            shared++;
        }
        return shared;
    }
}
