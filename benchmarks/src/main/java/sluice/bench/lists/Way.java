package sluice.bench.lists;

import java.util.List;
import java.util.function.BiFunction;

/** One way to show, search, sort and edit rows that a worker has prepared. FX thread only. */
interface Way {
    record Maker(String name, BiFunction<Screen, List<Item>, Way> make) {
        static final List<Maker> ALL = List.of(
                new Maker("Sluice", SluiceWay::new),
                new Maker("JavaFX", JavaFxWay::new),
                new Maker("Glazed Lists", GlazedWay::new));
    }

    void show();

    void search(String text);

    void sort(Item.Column column);

    void edit(List<Item> edits);

    default void close() {}
}
