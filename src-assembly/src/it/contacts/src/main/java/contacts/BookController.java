package contacts;

import contacts.Model.Contact;
import java.time.Duration;
import java.util.Optional;
import javafx.beans.property.ReadOnlyStringWrapper;
import javafx.fxml.FXML;
import javafx.scene.control.Label;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.TextField;
import javafx.scene.layout.Pane;
import sluice.fx.Commit;
import sluice.fx.ViewScope;
import sluice.store.Action;

final class BookController {
    private final ViewScope scope;

    @FXML
    TextField search;

    @FXML
    TableView<Contact> table;

    @FXML
    TableColumn<Contact, String> names;

    @FXML
    TableColumn<Contact, String> emails;

    @FXML
    Pane detail;

    @FXML
    Label name;

    @FXML
    TextField email;

    @FXML
    Label problem;

    BookController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {
        scope.bind(search, Model.SEARCH, Model.SEARCH::set, Commit.afterPause(Duration.ofMillis(200)));

        names.setCellValueFactory(
                cell -> new ReadOnlyStringWrapper(cell.getValue().name()));
        emails.setCellValueFactory(
                cell -> new ReadOnlyStringWrapper(cell.getValue().email()));
        scope.bindItems(table, Model.ROWS, Contact::id).bindSelection(Model.SELECTED, Model.SELECTED::set);

        detail.visibleProperty().bind(scope.select(Model.CURRENT.map(Optional::isPresent)));
        name.textProperty()
                .bind(scope.select(
                        Model.CURRENT.map(current -> current.map(Contact::name).orElse(""))));
        // If the server refuses the address, it stays until it is corrected.
        scope.bind(
                email,
                Model.CURRENT,
                current -> Model.CURRENT.map(now -> now.map(Contact::email).orElse("")),
                BookController::saveEmail,
                Commit.onEnterOrFocusLoss());

        problem.textProperty()
                .bind(scope.select(Model.CONTACTS.unsaved())
                        .map(rows -> rows.isEmpty() ? "" : rows.at(0).reason()));
    }

    @FXML
    void signOut() {
        scope.dispatch(Model.AUTH.signOut());
    }

    private static Action saveEmail(Optional<Contact> current, String text) {
        // An empty batch does nothing.
        return current.isPresent()
                ? Model.CONTACTS.update(current.get().id(), contact -> contact.withEmail(text))
                : Action.batch();
    }
}
