package sluice.tracker.view;

import java.nio.file.Path;
import javafx.fxml.FXML;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.layout.Pane;
import sluice.async.AsyncAction;
import sluice.async.Network;
import sluice.fx.ViewScope;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.tracker.model.Attachment;
import sluice.tracker.model.Tables;

/** The files of one issue. One is attached like any other row, offline too. */
final class AttachmentsController {
    private record Download(long id, Path target) {}

    private static final AsyncAction<Download, Path> DOWNLOAD = AsyncAction.of(
            "download",
            (download, context) -> Http.call(
                    context, Decoder.file(download.target), Endpoint.get("attachments/{id}/content", download.id)));

    private final ViewScope scope;
    private final long issue;
    private final FileDialogs dialogs;

    @FXML
    private Pane files;

    @FXML
    private Label name;

    @FXML
    private Label message;

    AttachmentsController(ViewScope scope, long issue) {
        this.scope = scope;
        this.issue = issue;
        this.dialogs = scope.store().service(FileDialogs.OF_STORE);
    }

    @FXML
    void initialize() {
        name.textProperty().bind(scope.select(Words.heading("Files", Tables.ATTACHMENTS_OF.state(issue))));
        scope.bindChildren(files, Tables.ATTACHMENTS_OF.rows(issue), Attachment::id, (child, file) -> {
            Hyperlink link = new Hyperlink();
            link.setMnemonicParsing(false);
            link.textProperty()
                    .bind(file.map(now -> now.name()
                            + (now.source() == null
                                    ? " (%,d kB)".formatted((now.size() + 1023) / 1024)
                                    : " (not sent yet)")));
            link.disableProperty().bind(file.map(now -> now.source() != null));
            link.setOnAction(event -> download(file.getValue()));
            return link;
        });
        scope.onRejected(
                DOWNLOAD,
                failed -> message.setText(
                        scope.get(Network.online())
                                ? "The file could not be saved there."
                                : "The server cannot be reached."));
    }

    private void download(Attachment file) {
        message.setText("");
        dialogs.toSave(files.getScene().getWindow(), file.name())
                .ifPresent(target -> scope.dispatch(DOWNLOAD.with(
                        new Download(scope.get(Tables.FILE_IDS.real(file.id())).orElseThrow(), target.toPath()))));
    }

    @FXML
    void attach() {
        dialogs.toOpen(files.getScene().getWindow()).ifPresent(file -> {
            boolean fits = file.length() <= Attachment.MOST_BYTES;
            message.setText(fits ? "" : "A file may have at most 10 MB.");
            if (fits) {
                scope.dispatch(Tables.ATTACHMENTS.insert(
                        new Attachment(0, issue, file.getName(), file.length(), file.toPath())));
            }
        });
    }
}
