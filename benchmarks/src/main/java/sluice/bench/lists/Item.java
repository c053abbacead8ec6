package sluice.bench.lists;

import java.text.Collator;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A row of the benchmarks on whole lists. Its id is its position in the unsorted list. */
record Item(int id, String name, double price, LocalDate day) {
    enum Column {
        NUMBER(Item::price, Comparator.comparingDouble(Item::price)),
        TEXT(Item::name, Comparator.comparing(Item::name, Collator.getInstance())),
        DATE(Item::day, Comparator.comparing(Item::day));

        @SuppressWarnings("ImmutableEnumChecker") // A pure function.
        final Function<Item, Object> value;

        /** The table's order, for those who sort without the table. */
        @SuppressWarnings("ImmutableEnumChecker") // Likewise.
        final Comparator<Item> order;

        Column(Function<Item, Object> value, Comparator<Item> order) {
            this.value = value;
            this.order = order;
        }
    }

    /** @param nearlySorted whether all but one row in a hundred are in order already, by any column */
    static List<Item> many(int count, boolean nearlySorted) {
        Random random = new Random(1);
        return IntStream.range(0, count)
                .mapToObj(id -> nearlySorted && id % 100 != 0 ? at(id, (double) id / count, random) : any(id, random))
                .toList();
    }

    static Item any(int id, Random random) {
        return at(id, random.nextDouble(), random);
    }

    private static Item at(int id, double share, Random random) {
        String name = String.format(Locale.ROOT, "%06x%010x", (int) (share * 0xFFFFFF), random.nextLong() >>> 24);
        return new Item(id, name, share * 1000, LocalDate.ofEpochDay(15_000 + (int) (share * 5000)));
    }

    static Predicate<Item> containing(String text) {
        return item -> item.name().contains(text);
    }
}
