package sluice.demo.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import okhttp3.Headers;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TodoServerTest {
    final OkHttpClient client = new OkHttpClient();

    @TempDir
    Path folder;

    TodoServer server;
    String token = "none";
    Headers lastHeaders;

    @AfterEach
    void stop() {
        server.close();
    }

    private String call(String method, String path, String body) throws IOException {
        Request request = new Request.Builder()
                .url(server.url() + path)
                .header("Authorization", "Bearer " + token)
                .method(method, body == null ? null : RequestBody.create(body, null))
                .build();
        try (Response response = client.newCall(request).execute()) {
            lastHeaders = response.headers();
            return response.code() + " " + response.body().string();
        }
    }

    private String refresh(String refreshToken) throws IOException {
        JsonObject reply = JsonParser.parseString(
                        call("POST", "token", "refresh_token=" + refreshToken).substring(4))
                .getAsJsonObject();
        token = reply.get("access_token").getAsString();
        return reply.get("refresh_token").getAsString();
    }

    @Test
    void nothingIsReadWithoutATokenFromTheSecretAndRefreshTokensWorkOnce() throws Exception {
        server = TodoServer.start(folder.resolve("todos.db"));
        assertThat(call("GET", "todos", null)).startsWith("401");
        assertThat(call("POST", "token", "refresh_token=guess")).startsWith("400");
        String first = refresh(server.secret());
        refresh(first);
        assertThat(call("POST", "token", "refresh_token=" + first)).contains("invalid_grant");
        assertThat(call("GET", "todos", null)).isEqualTo("200 []");
        server.expireAccessTokens();
        assertThat(call("GET", "todos", null)).startsWith("401");
    }

    @Test
    void theRoutesAnswerAsJsonServersDo() throws Exception {
        server = TodoServer.start(folder.resolve("odd? #é/todos.db"));
        refresh(server.secret());
        assertThat(call("POST", "todos", "{\"id\":\"9a\"}")).isEqualTo("201 {\"id\":\"9a\"}");
        assertThat(call("POST", "todos", "{\"title\":\"a\"}")).isEqualTo("201 {\"title\":\"a\",\"id\":1}");
        assertThat(call("POST", "todos", "{\"id\":1}")).startsWith("500 <");
        assertThat(call("POST", "todos", "{broken")).startsWith("400 <");
        assertThat(call("PATCH", "todos/1", "{\"done\":true}"))
                .isEqualTo("200 {\"title\":\"a\",\"id\":1,\"done\":true}");
        assertThat(call("PUT", "todos/1", "{\"id\":5,\"title\":\"b\"}")).isEqualTo("200 {\"id\":1,\"title\":\"b\"}");
        assertThat(call("GET", "todos?_page=1&_limit=1", null)).isEqualTo("200 [{\"id\":\"9a\"}]");
        assertThat(lastHeaders.get("X-Total-Count") + lastHeaders.get("Link"))
                .startsWith("2")
                .contains("_page=2>; rel=\"next\"");
        assertThat(call("GET", "todos?_page=9", null) + lastHeaders.get("Link")).isEqualTo("200 []");
        assertThat(call("DELETE", "todos/1", null)).isEqualTo("200 {}");
        assertThat(call("GET", "todos/1", null)).isEqualTo("404 {}");
    }

    @Test
    void theSampleOfVersionOneOpensAndANewerDatabaseIsRefusedUntouched() throws Exception {
        Path sample = Path.of("src/test/resources/samples/todos-version-1.db");
        server = TodoServer.start(Files.copy(sample, folder.resolve("old.db")));
        refresh(server.secret());
        assertThat(call("GET", "todos", null))
                .containsSubsequence("Buy oat milk", "Zoë", "猫に餌をやる 😀", "Water the plants", "Written while offline");

        byte[] newer = Files.readAllBytes(sample);
        newer[63] = 2; // The last byte of SQLite's user_version.
        Path file = Files.write(folder.resolve("new.db"), newer);
        assertThatThrownBy(() -> TodoServer.start(file)).hasMessageContainingAll("new.db", "a newer program wrote it");
        assertThat(file).hasBinaryContent(newer);
    }
}
