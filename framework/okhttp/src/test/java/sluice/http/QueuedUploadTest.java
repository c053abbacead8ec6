package sluice.http;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.http.Fixture.reply;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.Outbox;
import sluice.async.Worker;
import sluice.persist.Persistence;
import sluice.testing.TestStore;

/** A durable write sends its files as they were when it was queued. */
class QueuedUploadTest {
    record Report(String title, List<Path> attachments) {}

    @TempDir
    Path folder;

    final Fixture api = new Fixture();
    Path file;
    TestStore test;

    @BeforeEach
    void writeTheFile() throws IOException {
        file = Files.writeString(folder.resolve("scan.txt"), "as attached");
    }

    @AfterEach
    void close() {
        test.close();
        api.close();
    }

    private static Endpoint upload(Path file) {
        return Endpoint.post("files").file(file, "text/plain");
    }

    private <A> void launch(AsyncAction<A, None> action, Class<A> argument) {
        test = TestStore.of(
                api.http().build(),
                Persistence.builder(folder.resolve("data"))
                        .writes(action, argument)
                        .build());
    }

    private Path copies() {
        return folder.resolve("data/sluice-uploads");
    }

    private <A> void queue(AsyncAction<A, None> action, Class<A> type, A argument) {
        api.handler = request -> reply(503, "").build();
        launch(action, type);
        test.dispatch(action.with(argument));
        api.handler = request -> reply(200, "{}").build();
    }

    private String lastBody() {
        assertThat(test.get(Outbox.waiting())).isZero();
        return api.last().getBody().utf8();
    }

    @Test
    void aFileThatOnlyTheEndpointNamesOutlastsBeingOverwrittenAndItsCopyGoesWithTheWrite() throws IOException {
        AsyncAction<String, None> send = AsyncAction.of(
                        "send", Http.worker(None.class, (String name) -> upload(folder.resolve(name))))
                .durable();
        queue(send, String.class, "scan.txt");
        Files.writeString(file, "something else");

        test.advance(ofSeconds(1));

        assertThat(lastBody()).isEqualTo("as attached");
        assertThat(copies()).isEmptyDirectory();
    }

    @Test
    void aPartOfAHandWrittenCallOutlastsBeingDeletedAndARestartUnderItsOwnName() throws IOException {
        AsyncAction<Report, None> send = AsyncAction.of(
                        "send",
                        (Report report, AsyncContext context) -> Http.call(
                                context,
                                None.class,
                                Endpoint.post("reports")
                                        .multipart(FormPart.file("scan", report.attachments.get(0), "text/plain"))))
                .durable();
        queue(send, Report.class, new Report("May", List.of(file)));
        test.close();
        Files.delete(file);

        launch(send, Report.class);

        assertThat(lastBody()).contains("filename=\"scan.txt\"", "as attached");
    }

    @Test
    void aWorkerThatReadsTheFileItselfCanAskForTheCopy() throws IOException {
        AsyncAction<Path, None> send = AsyncAction.of(
                        "send",
                        (Path path, AsyncContext context) -> Http.call(
                                context,
                                None.class,
                                Endpoint.post("reports").text(Files.readString(context.contentOf(path)), "text/plain")))
                .durable();
        queue(send, Path.class, file);
        test.close();
        Files.delete(file);

        launch(send, Path.class);

        assertThat(lastBody()).isEqualTo("as attached");
    }

    @Test
    void aFileThatTheRunWritesItselfIsSentAsItHasMadeIt() {
        AsyncAction<Path, None> export = AsyncAction.of("export", Http.worker(None.class, (Path path) -> upload(path)))
                .before(Worker.doing((Path path, AsyncContext context) -> Files.writeString(path, "exported")))
                .durable();
        queue(export, Path.class, file);

        test.advance(ofSeconds(1));

        assertThat(lastBody()).isEqualTo("exported");
    }

    @Test
    void anEditWhileTheRunWaitsForTheServerIsNotSent() {
        AsyncAction<Path, None> send = AsyncAction.of("send", (Path path, AsyncContext context) -> {
                    Http.call(context, None.class, Endpoint.get("ticket"));
                    return Http.call(context, None.class, upload(path));
                })
                .durable();
        queue(send, Path.class, file);
        api.handler = request -> {
            Files.writeString(file, "edited meanwhile");
            return reply(200, "{}").build();
        };

        test.advance(ofSeconds(1));

        assertThat(lastBody()).isEqualTo("as attached");
    }

    @Test
    void aWriteWhoseCopyCannotBeReadWaitsAndSaysSo() throws IOException {
        AsyncAction<Path, None> send = AsyncAction.of("send", Http.worker(None.class, (Path path) -> upload(path)))
                .durable();
        queue(send, Path.class, file);
        Path away = Files.move(copies(), folder.resolve("away"));
        test.advance(ofSeconds(1));
        assertThat(test.get(Outbox.unsent()).at(0).reason().orElseThrow().toString())
                .contains("the queued copy of " + file);

        Files.move(away, copies());
        test.advance(ofSeconds(15));

        assertThat(lastBody()).isEqualTo("as attached");
    }

    @Test
    void theCopiesOfADiscardedWriteAndOfACrashAreDeleted() throws IOException {
        AsyncAction<Path, None> send = AsyncAction.of("send", Http.worker(None.class, (Path path) -> upload(path)))
                .durable();
        Files.writeString(Files.createDirectories(copies()).resolve("left"), "by a crash");
        queue(send, Path.class, file);
        assertThat(copies().toFile().list()).hasSize(1);

        test.dispatch(send.cancel());

        assertThat(copies()).isEmptyDirectory();
    }

    @Test
    void aWriteWhoseFileCannotBeCopiedIsRejectedUnsent() throws IOException {
        AsyncAction<Path, None> send = AsyncAction.of("send", Http.worker(None.class, (Path path) -> upload(path)))
                .durable();
        launch(send, Path.class);
        Files.createFile(copies());
        test.values(send.error());

        test.dispatch(send.with(file));

        assertThat(test.get(send.error()).orElseThrow()).hasMessageContaining("Cannot save a copy of " + file);
        assertThat(api.requests).isEmpty();
    }
}
