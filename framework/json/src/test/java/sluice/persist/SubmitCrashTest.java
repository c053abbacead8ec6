package sluice.persist;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Outbox;
import sluice.form.Field;
import sluice.form.Form;
import sluice.store.Effect;
import sluice.store.Feature;
import sluice.testing.TestStore;

/** Whenever the process dies around a submit, the next launch has what the user entered. */
class SubmitCrashTest {
    record Order(String item, double price) {}

    static final AsyncAction<Order, Order> PLACE = AsyncAction.<Order, Order>of(
                    "place", (Order order, AsyncContext context) -> {
                        throw new IOException("offline");
                    })
            .durable();
    static final Field<Order, String> ITEM = Field.of("item", Order::item);
    static final Form<None, Order> NEW = Form.ofNew(
                    "new",
                    new Order("", 0),
                    List.of(ITEM),
                    (blank, draft) -> new Order(draft.get(ITEM), draft.get(ITEM).equals("priceless") ? Double.NaN : 1))
            .submitsTo(PLACE);

    private static TestStore launch(WatchedDisk disk, boolean apart) {
        Persistence.Builder writes = disk.savingIn("/writes").writes(PLACE, Order.class);
        Feature drafts = (apart ? disk.savingIn("/drafts") : writes)
                .drafts(NEW, None.class, Order.class)
                .build();
        return TestStore.of(
                Effect.on(PLACE.rejected(), (failed, store) -> {}), drafts, apart ? writes.build() : Feature.of());
    }

    @ParameterizedTest
    @CsvSource({
        "piano, false, draft|write",
        "priceless, false, draft",
        "piano, true, draft|draftwrite|write",
        "priceless, true, draft"
    })
    void itIsThereOnceOrInTwoFoldersAtLeastOnce(String item, boolean apart, String outcomes) {
        List<Map<String, String>> crashes = new ArrayList<>();
        try (WatchedDisk disk = new WatchedDisk(Map.of());
                TestStore test = launch(disk, apart)) {
            test.dispatch(NEW.at(NONE).set(ITEM, item));
            test.advance(ofSeconds(1));
            disk.step = () -> crashes.add(disk.files());

            test.dispatch(NEW.at(NONE).submit());
            crashes.add(disk.files());
            disk.step = () -> {};
        }

        assertThat(crashes).map(files -> found(files, apart)).containsOnly(outcomes.split("\\|"));
    }

    private static String found(Map<String, String> files, boolean apart) {
        try (WatchedDisk disk = new WatchedDisk(files);
                TestStore test = launch(disk, apart)) {
            return (test.get(NEW.at(NONE).value(ITEM)).isEmpty() ? "" : "draft")
                    + "write".repeat(test.get(Outbox.waiting()));
        }
    }
}
