package sluice.auth;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.UUID;
import sluice.json.Json;
import sluice.json.internal.AtomicFiles;
import sluice.json.internal.Text;
import sluice.store.Subscription;

final class TokenFile implements TokenStore {
    private static final int FORMAT = 1;

    private final Path file;

    TokenFile(Path file) {
        this.file = file;
    }

    @Override
    public Optional<Tokens> load() throws IOException {
        if (Files.notExists(file)) {
            return Optional.empty();
        }
        byte[] bytes = Files.readAllBytes(file);
        try {
            JsonObject saved = Json.standard().read(Text.decode(bytes, null), JsonObject.class);
            int format = saved.get("format").getAsInt();
            if (format != FORMAT) {
                throw new IOException(
                        "Cannot read " + file + ": it has format " + format + ", and this program reads " + FORMAT);
            }
            Tokens tokens = Tokens.of(
                            saved.get("accessToken").getAsString(),
                            TokenReplies.text(saved, "refreshToken").orElse(null))
                    .expiresIn(TokenReplies.text(saved, "expiresIn")
                            .map(Duration::parse)
                            .orElse(Duration.ZERO));
            tokens = TokenReplies.text(saved, "receivedAt")
                    .map(Instant::parse)
                    .map(tokens::receivedAt)
                    .orElse(tokens);
            return Optional.of(
                    TokenReplies.text(saved, "user").map(tokens::forUser).orElse(tokens));
        } catch (RuntimeException damaged) {
            // Without the cause, which might quote a token.
            throw new IOException("Cannot read " + file + ": it is damaged ("
                    + damaged.getClass().getSimpleName() + ")");
        }
    }

    @Override
    public void save(Tokens tokens) throws IOException {
        JsonObject saved = new JsonObject();
        saved.addProperty("format", FORMAT);
        saved.addProperty("accessToken", tokens.accessToken());
        tokens.refreshToken().ifPresent(value -> saved.addProperty("refreshToken", value));
        tokens.expiresIn().ifPresent(value -> saved.addProperty("expiresIn", value.toString()));
        tokens.receivedAt().ifPresent(value -> saved.addProperty("receivedAt", value.toString()));
        tokens.user().ifPresent(value -> saved.addProperty("user", value));
        setAsideIfUnreadable();
        AtomicFiles.write(file, saved + "\n");
    }

    @Override
    public void clear() throws IOException {
        setAsideIfUnreadable();
        AtomicFiles.delete(file);
    }

    Subscription lockForRefresh() throws InterruptedException {
        return RefreshLock.acquire(file.resolveSibling(file.getFileName() + ".lock"));
    }

    private void setAsideIfUnreadable() throws IOException {
        try {
            load();
        } catch (IOException unreadable) {
            Files.move(file, file.resolveSibling(file.getFileName() + ".unreadable-" + UUID.randomUUID()));
        }
    }
}
