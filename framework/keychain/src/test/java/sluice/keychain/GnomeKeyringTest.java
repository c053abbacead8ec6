package sluice.keychain;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sluice.async.Session;
import sluice.auth.Auth;
import sluice.auth.TokenStore;
import sluice.auth.Tokens;
import sluice.http.Http;
import sluice.store.Store;

/** Each launch is a JVM of its own, in a session bus of its own, with a keyring in a scratch home. */
@Tag("interop")
class GnomeKeyringTest {
    private static final String UNLOCK =
            "printf secret | gnome-keyring-daemon --unlock --components=secrets --daemonize >/dev/null; ";
    private static final String START_LOCKED = "gnome-keyring-daemon --start --components=secrets >/dev/null; ";
    private static final String LARGE = "access-" + "x".repeat(12_000);

    @TempDir
    Path home;

    /** The application: does what each argument says, and prints the outcome. */
    public static void main(String[] steps) throws Exception {
        Auth auth = Auth.builder()
                .tokenStore(Keychain.tokenStore("com.example.notes", Path.of("tokens.json")))
                .build();
        try (Store store = Store.builder()
                .onError(error -> System.out.println("error: " + error.getMessage()))
                .add(Http.builder("http://127.0.0.1/").use(auth).build())
                .build()) {
            CompletableFuture<Auth.Status> restored = new CompletableFuture<>();
            store.execute(() -> store.subscribe(auth.status(), status -> {
                if (status != Auth.Status.RESTORING) {
                    restored.complete(status);
                }
            }));
            System.out.println(restored.get() + " " + store.get(Session.user()).orElse("nobody"));
            for (String step : steps) {
                switch (step) {
                    case "signIn" ->
                        store.run(auth.signIn(Tokens.of(LARGE, "refresh").forUser("bob")))
                                .get();
                    case "signOut" -> store.run(auth.signOut()).get();
                    case "check" ->
                        System.out.println("whole: "
                                + Keychain.tokenStore("com.example.notes")
                                        .load()
                                        .orElseThrow()
                                        .accessToken()
                                        .equals(LARGE));
                    default ->
                        new ProcessBuilder(
                                        "dbus-send",
                                        "--session",
                                        "--print-reply",
                                        "--dest=org.freedesktop.secrets",
                                        "/org/freedesktop/secrets",
                                        "org.freedesktop.Secret.Service.Lock",
                                        "array:objpath:/org/freedesktop/secrets/collection/login")
                                .start()
                                .waitFor();
                }
            }
        }
    }

    String launch(String before, String... steps) throws Exception {
        Path bus = Files.writeString(home.resolve("bus.conf"), """
                <busconfig><type>session</type><listen>unix:dir=%s</listen>
                <policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy></busconfig>
                """.formatted(home));
        List<String> command = new ArrayList<>(List.of(
                "dbus-run-session",
                "--config-file=" + bus,
                "--",
                "sh",
                "-c",
                before + "exec \"$@\"",
                "sh",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Duser.home=" + home,
                "-Xmn2m", // So that collections come in mid-call.
                "-cp",
                System.getProperty("java.class.path"),
                getClass().getName()));
        command.addAll(List.of(steps));
        Path output = Files.createTempFile(home, "output", ".log");
        Path errors = Files.createTempFile(home, "errors", ".log");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(home.toFile())
                .redirectOutput(output.toFile())
                .redirectError(errors.toFile());
        builder.environment()
                .keySet()
                .removeIf(name -> name.startsWith("XDG_") || name.contains("DISPLAY") || name.startsWith("GNOME_"));
        builder.environment().put("HOME", home.toString());
        builder.environment()
                .put("XDG_RUNTIME_DIR", Files.createTempDirectory(home, "run").toString());
        assertThat(builder.start().waitFor()).as(Files.readString(errors)).isZero();
        return Files.readString(output);
    }

    @Test
    void aFileIsMovedInAndLargeTokensOutlastARestartUntilTheSignOut() throws Exception {
        TokenStore.inFile(home.resolve("tokens.json"))
                .save(Tokens.of("access", "refresh").forUser("ann"));
        assertThat(launch(UNLOCK, "signIn")).isEqualTo("SIGNED_IN ann\n");
        assertThat(home.resolve("tokens.json")).doesNotExist();
        assertThat(launch(UNLOCK, "check", "signOut")).isEqualTo("SIGNED_IN bob\nwhole: true\n");
        assertThat(launch(UNLOCK)).isEqualTo("SIGNED_OUT nobody\n");
    }

    @Test
    void aMissingKeychainIsAnErrorAndNoFileTakesItsPlace() throws Exception {
        assertThat(launch("", "signIn")).contains("error: The system keychain is missing or locked", "SIGNED_OUT");
        assertThat(home.resolve("tokens.json")).doesNotExist();
    }

    @Test
    void aLockedKeychainIsAnErrorAndKeepsItsTokensButNotPastASignOut() throws Exception {
        launch(UNLOCK, "signIn");
        assertThat(launch(START_LOCKED)).contains("error: The system keychain is missing or locked", "SIGNED_OUT");
        assertThat(launch(UNLOCK, "lock", "signOut")).contains("SIGNED_IN bob", "error: The system keychain", "locked");
        assertThat(launch(UNLOCK)).isEqualTo("SIGNED_OUT nobody\n");
    }
}
