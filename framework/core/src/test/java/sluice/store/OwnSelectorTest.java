package sluice.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sluice.testing.TestStore;

/** The selectors that a feature of one's own is made of. */
class OwnSelectorTest {
    static final Slice<List<Integer>> NUMBERS = Slice.of("numbers", List.of(1, 2, 3));

    @Test
    void aPartIsComputedOnlyWhenItsKeyIsReported() {
        List<Integer> read = new ArrayList<>();
        Selector.Partition<List<Integer>, Integer, Integer> byIndex = new Selector.Partition<>() {
            @Override
            public Integer get(List<Integer> whole, Integer index) {
                read.add(index);
                return whole.get(index);
            }

            @Override
            public void forEachChanged(List<Integer> before, List<Integer> after, Consumer<Integer> changed) {
                IntStream.range(0, 3)
                        .filter(index -> !before.get(index).equals(after.get(index)))
                        .forEach(changed::accept);
            }
        };
        try (TestStore test = TestStore.of(NUMBERS)) {
            List<Integer> first = test.values(NUMBERS.part(byIndex, 0));
            List<Integer> last = test.values(NUMBERS.part(byIndex, 2));
            read.clear();

            test.dispatch(NUMBERS.set(List.of(1, 2, 9)));

            assertThat(read).containsExactly(2);
            assertThat(first).containsExactly(1);
            assertThat(last).containsExactly(3, 9);
        }
    }

    @Test
    void anIncrementalSelectorIsHandedItsLastInputAndResult() {
        Selector<String> steps = NUMBERS.mapIncrementally(
                all -> "from " + all, (before, last, now) -> last + ", " + before + " to " + now);
        try (TestStore test = TestStore.of(NUMBERS)) {
            List<String> seen = test.values(steps);

            test.dispatch(NUMBERS.set(List.of(4)));

            assertThat(seen).containsExactly("from [1, 2, 3]", "from [1, 2, 3], [1, 2, 3] to [4]");
        }
    }
}
