package sluice.store;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The nodes that wait to be recomputed, in linked lists by height. Store's thread only. */
final class DirtyNodes {
    private @Nullable Node[] first = new Node[8];
    private @Nullable Node[] last = new Node[8];
    private int lowest = Integer.MAX_VALUE;
    private int highest = -1;

    void mark(@Nullable Node node) {
        if (node != null && !node.dirty) {
            node.dirty = true;
            append(node);
        }
    }

    private void append(Node node) {
        int height = node.height;
        if (height >= first.length) {
            first = Arrays.copyOf(first, height * 2);
            last = Arrays.copyOf(last, height * 2);
        }
        Node tail = last[height];
        if (tail == null) {
            first[height] = node;
        } else {
            tail.nextDirty = node;
        }
        last[height] = node;
        lowest = Math.min(lowest, height);
        highest = Math.max(highest, height);
    }

    /** Returns a lowest node. One that was recomputed out of turn is passed over, and one that was raised moves up. */
    @Nullable
    Node poll() {
        while (lowest <= highest) {
            Node node = first[lowest];
            if (node == null) {
                lowest++;
                continue;
            }
            first[lowest] = node.nextDirty;
            if (node.nextDirty == null) {
                last[lowest] = null;
            }
            node.nextDirty = null;
            if (node.dirty && node.height == lowest) {
                return node;
            }
            if (node.dirty) {
                append(node);
            }
        }
        lowest = Integer.MAX_VALUE;
        highest = -1;
        return null;
    }
}
