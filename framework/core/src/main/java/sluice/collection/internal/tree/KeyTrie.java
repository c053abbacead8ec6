package sluice.collection.internal.tree;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A persistent hash trie of entries by key. A slot holds a trie, an entry, or an array of entries with one hash. */
@SuppressWarnings("unchecked") // One trie holds entries of one type.
public final class KeyTrie {
    public static final KeyTrie EMPTY = new KeyTrie(0, new Object[0]);
    private static final int BITS = 5;

    private final int bitmap;
    private final Object[] slots;

    private KeyTrie(int bitmap, Object[] slots) {
        this.bitmap = bitmap;
        this.slots = slots;
    }

    private static int digit(int hash, int shift) {
        return (hash >>> shift) & 31;
    }

    private int position(int bit) {
        return Integer.bitCount(bitmap & (bit - 1));
    }

    private @Nullable Object slot(int bit) {
        return (bitmap & bit) == 0 ? null : slots[position(bit)];
    }

    public <K, V> @Nullable Entry<K, V> find(Object key) {
        int hash = Entry.hash(key);
        Object slot = this;
        for (int shift = 0; slot instanceof KeyTrie trie; shift += BITS) {
            slot = trie.slot(1 << digit(hash, shift));
        }
        if (slot instanceof Entry<?, ?> entry) {
            return entry.hasKey(key, hash) ? (Entry<K, V>) entry : null;
        }
        if (slot instanceof Object[] colliding) {
            for (Object entry : colliding) {
                if (((Entry<?, ?>) entry).hasKey(key, hash)) {
                    return (Entry<K, V>) entry;
                }
            }
        }
        return null;
    }

    public KeyTrie put(Entry<?, ?> entry) {
        return (KeyTrie) put(this, entry, 0);
    }

    private static Object put(@Nullable Object slot, Entry<?, ?> entry, int shift) {
        if (slot instanceof KeyTrie trie) {
            int bit = 1 << digit(entry.hash, shift);
            return trie.with(bit, put(trie.slot(bit), entry, shift + BITS));
        }
        if (slot == null || (slot instanceof Entry<?, ?> old && old.hasKey(entry.key, entry.hash))) {
            return entry;
        }
        Object[] leaves = slot instanceof Object[] colliding ? colliding : new Object[] {slot};
        int hash = ((Entry<?, ?>) leaves[0]).hash;
        if (hash != entry.hash) {
            return put(new KeyTrie(1 << digit(hash, shift), new Object[] {slot}), entry, shift);
        }
        return Stream.concat(without(leaves, entry), Stream.of(entry)).toArray();
    }

    public KeyTrie remove(Entry<?, ?> entry) {
        return (KeyTrie) requireNonNull(remove(this, entry, 0));
    }

    private static @Nullable Object remove(@Nullable Object slot, Entry<?, ?> entry, int shift) {
        if (slot instanceof KeyTrie trie) {
            int bit = 1 << digit(entry.hash, shift);
            KeyTrie rest = trie.with(bit, remove(trie.slot(bit), entry, shift + BITS));
            return shift > 0 && rest.slots.length == 1 && !(rest.slots[0] instanceof KeyTrie) ? rest.slots[0] : rest;
        }
        if (slot instanceof Object[] colliding) {
            Object[] rest = without(colliding, entry).toArray();
            return rest.length == 1 ? rest[0] : rest;
        }
        return null;
    }

    private static Stream<Object> without(Object[] colliding, Entry<?, ?> entry) {
        return Arrays.stream(colliding).filter(other -> !((Entry<?, ?>) other).key.equals(entry.key));
    }

    private KeyTrie with(int bit, @Nullable Object slot) {
        int at = position(bit);
        if (slot == null) {
            return new KeyTrie(bitmap & ~bit, Splice.of(slots, at, 1));
        }
        if ((bitmap & bit) == 0) {
            return new KeyTrie(bitmap | bit, Splice.of(slots, at, 0, slot));
        }
        Object[] copy = Splice.copyOf(slots);
        copy[at] = slot;
        return new KeyTrie(bitmap, copy);
    }

    /** Builds a trie of entries with distinct keys in linear time. */
    public static KeyTrie of(List<? extends Entry<?, ?>> entries) {
        Object[] array = entries.toArray();
        return branch(array, new Object[array.length], 0, array.length, 0);
    }

    private static KeyTrie branch(Object[] entries, Object[] spare, int from, int to, int shift) {
        int[] ends = new int[33];
        int bitmap = 0;
        for (int i = from; i < to; i++) {
            int digit = digit(((Entry<?, ?>) entries[i]).hash, shift);
            ends[digit + 1]++;
            bitmap |= 1 << digit;
        }
        ends[0] = from;
        for (int digit = 1; digit <= 32; digit++) {
            ends[digit] += ends[digit - 1];
        }
        for (int i = from; i < to; i++) {
            spare[ends[digit(((Entry<?, ?>) entries[i]).hash, shift)]++] = entries[i];
        }
        Object[] slots = new Object[Integer.bitCount(bitmap)];
        for (int digit = 0, start = from, filled = 0; digit < 32; start = ends[digit++]) {
            if (ends[digit] > start) {
                // The two arrays change roles at each level.
                slots[filled++] = slotOf(/* entries= */ spare, /* spare= */ entries, start, ends[digit], shift + BITS);
            }
        }
        return new KeyTrie(bitmap, slots);
    }

    private static Object slotOf(Object[] entries, Object[] spare, int from, int to, int shift) {
        for (int i = from + 1; i < to; i++) {
            if (((Entry<?, ?>) entries[i]).hash != ((Entry<?, ?>) entries[from]).hash) {
                return branch(entries, spare, from, to, shift);
            }
        }
        return to - from == 1 ? entries[from] : Arrays.copyOfRange(entries, from, to);
    }
}
