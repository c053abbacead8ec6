package sluice.http;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.http.Fixture.reply;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each body was recorded from the framework and version in its name. */
class RecordedRefusalsTest {
    @ParameterizedTest
    @CsvSource({
        "aspnet-10, title city second",
        "aspnet-10-detail, title form",
        "aspnet-10-model-state, title form",
        "aspnet-10-problem, form",
        "aspnet-10-unreadable, second",
        "fastapi-0.136, title city second",
        "fastapi-0.136-by-field, title",
        "fastapi-0.136-coded, form",
        "fastapi-0.136-embedded, title city second",
        "fastapi-0.136-raised, form",
        "fastapi-0.136-whole, form",
        "json-api-rails-6.1, title city second form",
        "laravel-8.83, title city second",
        "rails-6.1, title city second form",
        "rails-6.1-details, title city second form",
        "rails-6.1-sentences, form",
        "rails-6.1-wrapped, title city second form"
    })
    void eachMessageReachesItsPlace(String name, String places) throws IOException {
        Fixture api = new Fixture();
        try {
            api.enqueue(reply(422, Files.readString(Path.of("src/test/resources/refusals", name + ".json"))));
            Map<String, String> messages = RefusedOrder.messagesFrom(api.http().build(), "orders");

            assertThat(messages).containsOnlyKeys(places.split(" ", -1));
            assertThat(messages.getOrDefault("form", "The order is closed")).endsWith("The order is closed");
        } finally {
            api.close();
        }
    }
}
