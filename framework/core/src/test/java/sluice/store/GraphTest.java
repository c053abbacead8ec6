package sluice.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.testing.TestStore;

/** Graphs of any shape and depth give what plain computation gives. */
class GraphTest {
    static final List<Slice<Integer>> SLICES = List.of(Slice.of("a", 0), Slice.of("b", 0), Slice.of("c", 0));
    static final Slice<Integer> A = SLICES.get(0);
    static final Slice<Integer> B = SLICES.get(1);

    final TestStore test = TestStore.of(SLICES.toArray(Feature[]::new));
    final Store store = test.store();

    @AfterEach
    void close() {
        test.close();
    }

    /** Computes a value without the store, and notes the work that observing it must keep going. */
    interface Plain {
        int of(int[] slices, Set<Integer> active);
    }

    record Both(Selector<Integer> selector, Plain plain) {}

    private static Both randomNode(Random random, List<Both> below, Set<Integer> running) {
        int id = below.size();
        Both x = below.get(random.nextInt(id));
        Both y = below.get(random.nextInt(id));
        Both z = below.get(random.nextInt(id));
        return switch (random.nextInt(6)) {
            case 0, 1 ->
                new Both(
                        Selector.combine(x.selector, y.selector, (p, q) -> (p * 3 + q) % 7),
                        (s, on) -> (x.plain.of(s, on) * 3 + y.plain.of(s, on)) % 7);
            case 2 ->
                new Both(
                        x.selector.flatMap(p -> p % 2 == 0 ? y.selector : z.selector),
                        (s, on) -> (x.plain.of(s, on) % 2 == 0 ? y : z).plain.of(s, on));
            case 3 ->
                new Both(
                        x.selector.flatMap(p -> p % 2 == 0
                                ? y.selector
                                : Selector.combine(z.selector, y.selector, (q, r) -> p + q + r)),
                        (s, on) -> {
                            int p = x.plain.of(s, on);
                            return p % 2 == 0 ? y.plain.of(s, on) : p + z.plain.of(s, on) + y.plain.of(s, on);
                        });
            case 4 -> {
                EntitySelector<Integer, Integer> set = EntitySelector.of(x.selector.map(
                        p -> Entities.<Integer, Integer>keyedBy(n -> n).put(p % 3)));
                yield new Both(
                        y.selector.flatMap(q -> set.byKey(q % 3)).map(found -> found.orElse(5)),
                        (s, on) -> x.plain.of(s, on) % 3 == y.plain.of(s, on) % 3 ? x.plain.of(s, on) % 3 : 5);
            }
            default ->
                new Both(
                        x.selector.whileObserved(unused -> {
                            assertThat(running.add(id)).isTrue();
                            return () -> assertThat(running.remove(id)).isTrue();
                        }),
                        (s, on) -> {
                            on.add(id);
                            return x.plain.of(s, on);
                        });
        };
    }

    @Test
    void randomGraphsAgreeWithPlainFunctionsNotifyOnceAndRunJustTheWorkInUse() {
        for (int seed = 0; seed < Integer.getInteger("seeds", 300); seed++) {
            Random random = new Random(seed);
            Set<Integer> running = new HashSet<>();
            List<Both> nodes = new ArrayList<>();
            IntStream.range(0, 3).forEach(i -> nodes.add(new Both(SLICES.get(i), (s, on) -> s[i])));
            while (nodes.size() < 18) {
                nodes.add(randomNode(random, nodes, running));
            }
            walk(random, nodes, running, "seed " + seed);
            assertThat(running).isEmpty();
        }
    }

    private void walk(Random random, List<Both> nodes, Set<Integer> running, String name) {
        Map<Integer, Subscription> open = new HashMap<>();
        Map<Integer, Integer> heard = new HashMap<>();
        List<Integer> calls = new ArrayList<>();
        for (int step = 0; step < 40; step++) {
            State older = store.state();
            int[] before = SLICES.stream().mapToInt(older::get).toArray();
            int index = random.nextInt(nodes.size());
            int[] now = IntStream.of(before)
                    .map(old -> random.nextBoolean() ? old : random.nextInt(5))
                    .toArray();
            Runnable toggle = () -> Optional.ofNullable(open.remove(index))
                    .ifPresentOrElse(
                            Subscription::close,
                            () -> open.put(index, store.subscribe(nodes.get(index).selector, value -> {
                                calls.add(index);
                                heard.put(index, value);
                            })));
            boolean togglesMidway = random.nextBoolean();
            if (!togglesMidway) {
                toggle.run();
            }
            calls.clear();
            store.execute(() -> {
                IntStream.range(0, 3).forEach(i -> store.dispatch(SLICES.get(i).set(now[i])));
                if (togglesMidway) {
                    toggle.run();
                }
            });
            test.settle();

            Set<Integer> inUse = new HashSet<>();
            open.keySet()
                    .forEach(i -> assertThat(heard.get(i))
                            .as(name)
                            .isEqualTo(nodes.get(i).plain.of(now, inUse)));
            assertThat(running).as(name).isEqualTo(inUse);
            assertThat(calls).as(name).doesNotHaveDuplicates();
            Both read = nodes.get(random.nextInt(nodes.size()));
            assertThat(older.get(read.selector)).as(name).isEqualTo(read.plain.of(before, new HashSet<>()));
            assertThat(store.get(read.selector)).as(name).isEqualTo(read.plain.of(now, new HashSet<>()));
        }
        open.values().forEach(Subscription::close);
        test.settle();
    }

    @ParameterizedTest
    @ValueSource(strings = {"map", "chooser", "chosen", "observed"})
    void aChainOfFiftyThousandNeedsNoStack(String kind) {
        UnaryOperator<Selector<Integer>> link = switch (kind) {
            case "map" -> below -> below.map(n -> n);
            case "chooser" -> below -> below.flatMap(n -> B.map(b -> n));
            case "chosen" -> below -> B.flatMap(b -> b == 0 ? below : below.map(n -> n));
            default -> below -> below.whileObserved(unused -> () -> {});
        };
        Selector<Integer> top = A;
        for (int i = 0; i < 50_000; i++) {
            top = link.apply(top);
        }
        List<Integer> values = new ArrayList<>();
        Subscription subscription = store.subscribe(top, value -> values.add(value));
        State older = store.state();
        test.dispatch(Action.batch(A.set(1), B.set(1)));
        test.dispatch(A.set(2));
        subscription.close();
        assertThat(values).containsExactly(0, 1, 2);
        assertThat(older.get(top)).isZero();
        assertThat(top.toString()).startsWith("a selector of ");
    }

    @Test
    void aLadderIsComputedOnceFromAnOlderStateAndWhenASwitchChoosesIt() {
        AtomicInteger calls = new AtomicInteger();
        Selector<Integer> low = A;
        Selector<Integer> high = A;
        for (int level = 0; level < 40; level++) {
            Selector<Integer> sum = Selector.combine(low, high, (a, b) -> calls.incrementAndGet() > 0 ? a + b : 0);
            high = Selector.combine(low, high, (a, b) -> calls.incrementAndGet() > 0 ? a + 2 * b : 0);
            low = sum;
        }
        Selector<Integer> ladder = high;
        test.values(ladder);
        List<Integer> chosen = test.values(A.flatMap(a -> a == 0 ? B : ladder));
        State older = store.state();
        calls.set(0);

        test.dispatch(A.set(1));
        assertThat(chosen).endsWith(store.get(ladder));
        assertThat(calls).hasValue(79);
        assertThat(older.get(ladder)).isZero();
        assertThat(calls).hasValueLessThan(2 * 79 + 20);
    }

    @Test
    void aBranchThatASwitchLeavesMayFailOnTheNewState() {
        Selector<Integer> tenth = A.map(a -> 10 / (1 - a));
        List<Integer> values = test.values(A.map(a -> a).map(a -> a).flatMap(a -> a == 1 ? B : tenth));
        test.dispatch(A.set(1));
        assertThat(values).containsExactly(10, 0);
    }

    @Test
    void aSwitchThatChoosesItselfIsReportedAndRecovers() {
        AtomicReference<Selector<Integer>> above = new AtomicReference<>();
        above.set(A.flatMap(a -> a == 1 ? above.get() : A).map(n -> n));
        List<Integer> values = test.values(above.get());
        assertThatThrownBy(() -> test.dispatch(A.set(1))).hasMessageContaining("depends on itself");
        assertThatThrownBy(() -> store.get(above.get())).hasMessageContaining("depends on itself");
        test.dispatch(A.set(2));
        assertThat(values).containsExactly(0, 2);
    }

    @Test
    void aSubscriberOfChangesStartsFromTheActionsBeforeIt() {
        List<String> heard = new ArrayList<>();
        store.execute(() -> {
            store.dispatch(Action.batch(A.set(1), B.set(1)));
            store.subscribe(A, (before, after) -> heard.add("a " + before + ">" + after));
            store.subscribe(B, (before, after) -> heard.add("b " + before + ">" + after));
            store.dispatch(B.set(2));
        });
        assertThat(heard).containsExactly("b 1>2");
    }
}
