package contacts;

import static contacts.Model.SIGN_IN;

import contacts.Model.Login;
import javafx.fxml.FXML;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.PasswordField;
import javafx.scene.control.TextField;
import sluice.fx.ViewScope;
import sluice.http.StatusException;

final class SignInController {
    private final ViewScope scope;

    @FXML
    TextField name;

    @FXML
    PasswordField password;

    @FXML
    Button signIn;

    @FXML
    Label problem;

    SignInController(ViewScope scope) {
        this.scope = scope;
    }

    @FXML
    void initialize() {
        signIn.setOnAction(event -> scope.dispatch(SIGN_IN.with(new Login(name.getText(), password.getText()))));
        signIn.disableProperty().bind(scope.isPending(SIGN_IN));
        problem.textProperty()
                .bind(scope.select(SIGN_IN.error())
                        .map(error -> error.map(SignInController::explain).orElse("")));
        scope.onRejected(SIGN_IN, failed -> password.clear());
    }

    private static String explain(Throwable error) {
        return error instanceof StatusException refused && refused.status() == 401
                ? "Wrong name or password"
                : "Could not sign in: " + error.getMessage();
    }
}
