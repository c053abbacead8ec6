package sluice.persist;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.persist.BackEnd.savingIn;
import static sluice.persist.Shop.IDS;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sluice.async.Outbox;
import sluice.persist.Shop.Order;
import sluice.testing.TestStore;

/** Saved ids and versions that cannot be read hold up the writes that need them, and no others. */
class LostIdsTest {
    @TempDir
    Path folder;

    final Shop shop = new Shop();
    final Launches app = new Launches();

    private TestStore launch() {
        return app.launch(shop.savedBy(savingIn(folder)));
    }

    private void holdsUpTheWriteUntilMended(String field, String expected) throws Exception {
        BackEnd.CURRENT.edit(folder, "ids", field, "damaged");
        shop.online = true;
        shop.sent.clear();

        try (TestStore test = launch()) {
            test.advance(ofMinutes(10));

            assertThat(shop.sent).isEmpty();
            assertThat(test.get(Outbox.unsent())).singleElement().matches(Outbox.Unsent::stuck);
            assertThat(app.errors)
                    .hasSize(2)
                    .allMatch(error -> error.contains("ids") && error.contains(folder.toString()));
        }
        BackEnd.CURRENT.edit(folder, "ids", "damaged", field);
        launch().close();

        assertThat(shop.sent).containsExactly(expected);
    }

    @Test
    void aWriteWaitsForTheIdOfItsRecord() throws Exception {
        long id = IDS.temporary();
        try (TestStore test = launch()) {
            test.dispatch(shop.create.with(new Order(id, "piano", 0)));
            shop.online = false;
            test.dispatch(shop.change.with(new Order(id, "harp", 0)));
        }

        holdsUpTheWriteUntilMended("temporary", "change 1 from version 1 to harp");
    }

    @Test
    void aWriteWaitsForTheVersionThatTheOneBeforeItHasMade() throws Exception {
        try (TestStore test = launch()) {
            test.dispatch(shop.change.with(new Order(7, "piano", 1)));
            shop.online = false;
            test.dispatch(shop.change.with(new Order(7, "harp", 1)));
        }

        holdsUpTheWriteUntilMended("latest", "change 7 from version 2 to harp");
    }

    @Test
    void laterWritesGoOnAcrossRestartsAndKeepTheirIdsWhenTheOthersComeBack() throws Exception {
        Files.writeString(folder.resolve("ids.json"), "{\"format\":2,\"ver");
        long id = IDS.temporary();
        try (TestStore test = launch()) {
            test.dispatch(shop.create.with(new Order(id, "piano", 0)));
            shop.online = false;
            test.dispatch(shop.change.with(new Order(id, "harp", 0)));
        }
        shop.online = true;
        try (TestStore test = launch()) {
            shop.online = false;
            test.dispatch(shop.change.with(new Order(id, "lute", 0)));
        }
        Files.writeString(
                folder.resolve("ids.json"), "{\"format\":2,\"version\":1,\"data\":{\"ids\":[],\"versions\":[]}}");
        shop.online = true;
        launch().close();

        assertThat(shop.sent)
                .containsExactly("create piano", "change 1 from version 1 to harp", "change 1 from version 2 to lute");
    }

    @Test
    void aRecordThatStandsUnderBothItsIdsKeepsBothRows() {
        long id = IDS.temporary();
        try (TestStore test = launch()) {
            test.dispatch(shop.create.with(new Order(id, "piano", 0)));
            test.dispatch(
                    Shop.OPEN.set(Shop.NO_ORDERS.put(new Order(id, "mine", 0)).put(new Order(1, "theirs", 1))));
        }

        for (int launch = 0; launch < 2; launch++) {
            try (TestStore test = launch()) {
                assertThat(test.get(Shop.OPEN)).extracting(Order::item).containsExactly("mine", "theirs");
            }
        }
        assertThat(app.errors).isEmpty();
    }

    @Test
    void aDamagedFileOfRetiredIdsIsReportedAndKept() throws Exception {
        Path retired = Files.writeString(folder.resolve("ids.retired-0123.json"), "{\"format\":2,\"ver");

        try (TestStore test = launch()) {
            test.dispatch(shop.create.with(new Order(IDS.temporary(), "piano", 0)));
        }

        assertThat(app.errors).singleElement().asString().contains(retired.toString());
        assertThat(retired).hasContent("{\"format\":2,\"ver");
        assertThat(shop.sent).containsExactly("create piano");
    }
}
