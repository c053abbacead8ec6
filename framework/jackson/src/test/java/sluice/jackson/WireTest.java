package sluice.jackson;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import mockwebserver3.MockResponse;
import mockwebserver3.MockWebServer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.collection.Entities;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.json.Json;
import sluice.json.JsonException;
import sluice.live.Feed;
import sluice.records.Records;
import sluice.rest.Rest;
import sluice.store.Store;
import sluice.testing.TestStore;

@ParameterizedClass
@EnumSource(Version.class)
class WireTest {
    record User(
            @JsonProperty("user_id") long id,
            String firstName,
            @JsonIgnore String secret) {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    @JsonSubTypes(@JsonSubTypes.Type(value = Joined.class, name = "joined"))
    interface Event {}

    record Joined(User user) implements Event {}

    record Team(String teamName, Entities<Long, User> allMembers, BigDecimal budget) {}

    @Parameter
    Version version;

    @AutoClose
    final MockWebServer server = new MockWebServer();

    Http http;

    @BeforeEach
    void start() throws IOException {
        server.start(InetAddress.getLoopbackAddress(), 0);
        http = Http.builder(server.url("/").toString()).build();
    }

    void answer(String type, String body) {
        server.enqueue(new MockResponse.Builder()
                .setHeader("Content-Type", type)
                .body(body)
                .build());
    }

    @Test
    void oneCallServesHttpWhereverItStands() throws Exception {
        AsyncAction<User, User> save = AsyncAction.of(
                "save", Http.worker(User.class, user -> Endpoint.put("user").json(user)));
        answer("application/json", "{\"user_id\":7,\"first_name\":\"Ann\"}");

        try (TestStore test = TestStore.of(http, version.snakeCase(Json.standard()))) {
            assertThat(test.run(save.with(new User(7, "An", "hush"))).join()).isEqualTo(new User(7, "Ann", null));
        }

        assertThat(server.takeRequest().getBody().utf8()).isEqualTo("{\"user_id\":7,\"first_name\":\"An\"}");
    }

    @Test
    void aTableIsLoadedAndPatchedByJacksonsNames() throws Exception {
        Records<Long, User> users = Records.of("users", User.class, User::id, Rest.at("users", User.class));
        answer("application/json", "[{\"user_id\":7,\"first_name\":\"An\"}]");
        answer("application/json", "{\"user_id\":7,\"first_name\":\"An\"}");
        answer("application/json", "{\"user_id\":7,\"first_name\":\"Ann\"}");

        try (TestStore test = TestStore.of(version.snakeCase(Json.standard()), http)) {
            test.values(users.all());
            test.settle();
            test.dispatch(users.update(7L, user -> new User(7, "Ann", "hush")));

            assertThat(test.get(users.unsaved())).isEmpty();
            assertThat(test.get(users.all())).containsExactly(new User(7, "Ann", null));
        }
        server.takeRequest(); // The list.
        server.takeRequest(); // The row, since it has no version.
        assertThat(server.takeRequest().getBody().utf8()).isEqualTo("{\"first_name\":\"Ann\"}");
    }

    @Test
    void aFeedReadsTheCasesOfAType() {
        Feed<None, Event> events = Feed.of("events", Http.events(Event.class, Endpoint.get("events")));
        answer("text/event-stream", "data:{\"kind\":\"joined\",\"user\":{\"user_id\":7}}\n\n");
        CompletableFuture<Event> heard = new CompletableFuture<>();

        try (Store store = Store.builder().add(version.plain(), http).build()) {
            store.on(events.messages(), message -> heard.complete(message.content()));
            store.subscribe(events.observe(NONE), status -> {});

            assertThat(heard.join()).isEqualTo(new Joined(new User(7, null, null)));
        }
    }

    @Test
    void entitiesInAClassAreAnArrayAndDecimalsKeepTheirDigits() {
        Json json = version.snakeCase(Json.of(Json.gsonBuilder()
                .registerTypeAdapterFactory(Json.entities(User.class, User::id))
                .create()));
        String text =
                "{\"team_name\":\"A\",\"all_members\":[{\"user_id\":7,\"first_name\":null}],\"budget\":0.10000000000000000010}";

        Team team = json.read(text, Team.class);

        assertThat(team.allMembers().get(7L)).isPresent();
        assertThat(json.write(team)).isEqualTo(text);
        assertThat(json.write(Map.of("who", List.of(new User(1, "B", "hush")))))
                .isEqualTo("{\"who\":[{\"user_id\":1,\"first_name\":\"B\"}]}");
    }

    @Test
    void whatDoesNotFitIsRefusedByItsPath() {
        Json json = version.plain(Json.of(Json.gsonBuilder()
                .registerTypeAdapterFactory(Json.entities(User.class, User::id))
                .create()));

        assertThatThrownBy(() -> json.read(
                        "[{\"allMembers\":[{\"user_id\":1},{\"user_id\":\"x\"}]}]", new TypeToken<List<Team>>() {}))
                .isInstanceOfSatisfying(
                        JsonException.class,
                        refusal -> assertThat(refusal.path()).isEqualTo("$[0].allMembers[1].user_id"));
        assertThatThrownBy(() -> json.nestingLimit(1).read("[[1]]", long[][].class))
                .hasMessageContaining("Nesting limit");
    }

    @Test
    void aMappingThatComesTooLateIsRefused() {
        try (TestStore test = TestStore.of(http)) {
            assertThatThrownBy(() -> test.store().add(version.plain()))
                    .hasMessageContaining("no later than the features");
        }
    }

    @JsonInclude(JsonInclude.Include.NON_DEFAULT)
    record Task(long id, boolean done, String note, long version) {}

    @Test
    void aValueThatTheMapperLeavesOutIsStillPatched() throws Exception {
        Records<Long, Task> tasks = Records.of("tasks", Task.class, Task::id, Rest.at("tasks", Task.class))
                .versionedBy(Task::version);
        answer("application/json", "[{\"id\":7,\"done\":true,\"note\":\"a\",\"version\":1}]");
        answer("application/json", "{\"id\":7,\"done\":false,\"version\":2}");

        try (TestStore test = TestStore.of(version.plain(), http)) {
            test.values(tasks.all());
            test.dispatch(tasks.update(7L, task -> new Task(7, false, null, 1)));
        }

        server.takeRequest();
        assertThat(server.takeRequest().getBody().utf8()).contains("\"done\":false", "\"note\":null");
    }

    enum Level {
        @JsonProperty("hi")
        HIGH
    }

    @Test
    void aMapHasJacksonsKeysAndMayHoldEntities() {
        Entities<Long, User> users = Entities.keyedBy(User::id).put(new User(7, "Ann", null));

        assertThat(version.plain().write(Map.of(Level.HIGH, users)))
                .isEqualTo("{\"hi\":[{\"user_id\":7,\"firstName\":\"Ann\"}]}");
    }
}
