package sluice.keychain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sluice.auth.TokenStore;
import sluice.auth.Tokens;

/** On a vault with Windows' limit, which can fail at any step. */
class KeychainTest {
    static final class SmallVault implements Vault {
        final Map<String, String> entries = new TreeMap<>();
        int stepsLeft = Integer.MAX_VALUE;

        private void step() throws IOException {
            if (--stepsLeft < 0) {
                throw new IOException("locked");
            }
        }

        @Override
        public Optional<String> get(String name) {
            return Optional.ofNullable(stepsLeft < 0 ? null : entries.get(name));
        }

        @Override
        public void put(String name, String text) throws IOException {
            step();
            assertThat(text.length() * 2).isLessThanOrEqualTo(2560);
            entries.put(name, text);
        }

        @Override
        public boolean remove(String name) throws IOException {
            step();
            return entries.remove(name) != null;
        }

        @Override
        public void requireOpen(String name) throws IOException {
            step();
        }
    }

    @TempDir
    Path folder;

    final SmallVault vault = new SmallVault();

    static Tokens tokens(String letter, int length) {
        return Tokens.of(letter.repeat(length), "refresh-" + letter)
                .forUser("änn")
                .receivedAt(Instant.ofEpochSecond(length));
    }

    TokenStore store() {
        return new KeychainTokens(vault, "notes", folder.resolve("tokens.json"), folder);
    }

    @Test
    void aSaveThatStopsAtAnyStepLeavesTheOldTokensOrTheNewAndNothingOutlastsASignOut() throws IOException {
        Set<String> outcomes = new TreeSet<>();
        for (int steps = 0; steps < 30; steps++) {
            store().save(tokens("a", 5000));
            vault.stepsLeft = steps;
            Throwable failure = catchThrowable(() -> store().save(tokens("b", 9000)));
            vault.stepsLeft = Integer.MAX_VALUE;
            Tokens found = store().load().orElseThrow();
            assertThat(found.accessToken()).isIn("a".repeat(5000), "b".repeat(9000));
            assertThat(failure != null || found.accessToken().startsWith("b")).isTrue();
            outcomes.add(found.refreshToken().orElseThrow());
            store().clear();
            assertThat(vault.entries).isEmpty();
        }
        assertThat(outcomes).containsExactly("refresh-a", "refresh-b");
    }

    @Test
    void aFileIsDeletedOnlyOnceItsTokensAreInTheKeychain() throws IOException {
        Path file = folder.resolve("tokens.json");
        TokenStore.inFile(file).save(tokens("a", 3000));
        vault.stepsLeft = 2;
        assertThatThrownBy(store()::load).hasMessage("locked");
        assertThat(file).exists();
        vault.stepsLeft = Integer.MAX_VALUE;
        assertThat(store().load().orElseThrow().user()).contains("änn");
        assertThat(file).doesNotExist();

        TokenStore.inFile(file).save(tokens("old", 1));
        assertThat(store().load().orElseThrow().refreshToken()).contains("refresh-a");
        assertThat(file).doesNotExist();
    }

    @Test
    void aLockedKeychainIsNotTakenForAnEmptyOne() throws IOException {
        store().save(tokens("a", 10));
        vault.stepsLeft = -1;
        assertThatThrownBy(store()::load).hasMessage("locked");
    }

    @Test
    void damageAndSizeAreNamed() throws IOException {
        store().save(tokens("a", 3000));
        assertThatThrownBy(() -> store().save(tokens("b", 200_000))).hasMessageContaining("180000 at most");
        vault.entries.remove("notes/a1");
        assertThatThrownBy(store()::load).hasMessageContaining("notes is damaged");
        assertThatThrownBy(() -> Keychain.tokenStore("a\"b")).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void theSampleOfFormat1Opens() throws IOException {
        Files.readAllLines(Path.of("src/test/resources/samples/keychain-format-1.txt"))
                .forEach(line -> vault.entries.put(line.split(" ", -1)[0], line.split(" ", -1)[1]));
        Tokens found = store().load().orElseThrow();
        assertThat(List.of(found.accessToken(), found.refreshToken(), found.user(), found.expiresIn()))
                .isEqualTo(List.of(
                        "a".repeat(1000),
                        Optional.of("refresh"),
                        Optional.of("ann"),
                        Optional.of(Duration.ofHours(1))));
    }

    @Test
    void aDamagedFileHidesNoGoodTokensAndGoesAtTheSignOut() throws IOException {
        store().save(tokens("a", 10));
        Files.writeString(folder.resolve("tokens.json"), "{\"refreshToken\":\"secret\",}");
        assertThat(store().load()).isPresent();
        store().clear();
        assertThat(folder).isEmptyDirectory();
    }
}
