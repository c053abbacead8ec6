package sluice.bench.records;

import java.util.List;
import java.util.stream.LongStream;

/** A row of four small fields. */
record Item(long id, String title, int score, long version) {
    static Item of(long id) {
        return new Item(id, "Item " + id, (int) (id * 7919 % 1_000_003), 1);
    }

    static List<Item> upTo(int count) {
        return LongStream.rangeClosed(1, count).mapToObj(Item::of).toList();
    }

    Item withId(long other) {
        return new Item(other, title, score, version);
    }

    Item withScore(int other) {
        return new Item(id, title, other, version);
    }

    Item next() {
        return new Item(id, title, score, version + 1);
    }
}
