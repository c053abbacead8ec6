package sluice.persist;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;
import static sluice.persist.Shop.IDS;
import static sluice.persist.Shop.ITEM;
import static sluice.persist.Shop.NO_ORDERS;
import static sluice.persist.Shop.OPEN;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import sluice.async.Session;
import sluice.persist.Shop.Order;
import sluice.store.Slice;
import sluice.testing.TestStore;

/** What a sign-out clears is in no byte of the folder afterwards, and what is still needed stays. */
class SignOutTest {
    record Recent(long order) {}

    static final Slice<Recent> RECENT = Slice.of("recent", new Recent(0));

    final Shop shop = new Shop();
    WatchedDisk disk = new WatchedDisk(Map.of());
    TestStore test = launch();

    private TestStore launch() {
        return TestStore.of(shop.savedBy(disk.savingIn("/data").slice(RECENT, Recent.class)));
    }

    private void restartFrom(Map<String, String> files) {
        close();
        disk = new WatchedDisk(files);
        test = launch();
    }

    @AfterEach
    void close() {
        disk.step = () -> {};
        test.close();
        disk.close();
    }

    private long create(String item) {
        long id = IDS.temporary();
        test.dispatch(shop.create.with(new Order(id, item, 0)));
        return id;
    }

    /** Rows come and go in no order, so that a database splits and frees its pages. */
    private void annWorks() {
        Random random = new Random(1);
        shop.lastId = 4_711_000;
        test.dispatch(Session.begin("ann"));
        test.dispatch(shop.list.setData(NONE, NO_ORDERS));
        for (int round = 0; round < 20; round++) {
            for (int i = 0; i < 50; i++) {
                Order order = new Order(random.nextInt(400), "secret ".repeat(1 + random.nextInt(40)), 1);
                test.dispatch(
                        OPEN.set(test.get(OPEN).put(order).move(order.id(), 0).remove(random.nextLong(400))));
            }
            create(round % 2 == 0 ? "secret order" : "!secret refusal");
        }
        test.dispatch(shop.form.at(IDS.temporary()).set(ITEM, "secret draft"));
        test.advance(ofSeconds(1));
        assertThat(String.join("", disk.files().values()))
                .contains("secret draft", "secret refusal", "4711001", "orders/");
    }

    private void assertNoTrace() {
        disk.files()
                .forEach((file, bytes) -> assertThat(bytes).as(file).doesNotContain("secret", "4711001", "orders/"));
    }

    @Test
    void noTraceIsLeftWhileTheStoreStillRuns() {
        annWorks();

        test.dispatch(Session.end());

        assertNoTrace();
    }

    @Test
    void aLaunchFinishesTheErasingThatACrashHasCutShort() {
        annWorks();
        List<Map<String, String>> crashes = new ArrayList<>();
        disk.step = () -> crashes.add(disk.files());
        test.dispatch(Session.begin("bob"));
        int signedOut = 0;

        for (Map<String, String> crash : List.copyOf(crashes)) {
            restartFrom(crash);
            test.advance(ofSeconds(1));
            if (test.get(Session.owner()).orElseThrow().equals("bob")) {
                assertNoTrace();
                signedOut++;
            } else {
                assertThat(test.get(OPEN)).isNotEmpty();
            }
        }
        assertThat(signedOut).isBetween(1, crashes.size() - 1);
    }

    @Test
    void aParkedWriteKeepsItsIdAndVersionAndASliceThatStaysItsId() {
        test.dispatch(Session.begin("ann"));
        long parked = create("piano");
        test.dispatch(RECENT.set(new Recent(create("flute"))));
        shop.online = false;
        test.dispatch(shop.change.with(new Order(parked, "harp", 0)));
        test.dispatch(Session.end());
        shop.online = true;

        restartFrom(disk.files());
        test.dispatch(Session.begin("ann"));

        assertThat(shop.sent).endsWith("change 1 from version 1 to harp");
        assertThat(test.get(IDS.real(test.get(RECENT).order()))).contains(2L);
    }

    @Test
    void aViewThatHasStayedOpenStillFindsItsRecord() {
        test.dispatch(Session.begin("ann"));
        long id = create("piano");

        test.dispatch(Session.end());
        assertThat(test.get(IDS.real(id))).contains(1L);
        test.dispatch(Session.begin("ann"));

        assertThat(test.get(IDS.local(1L))).isEqualTo(id);
    }
}
