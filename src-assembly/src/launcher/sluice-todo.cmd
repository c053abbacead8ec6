@"%~dp0runtime\bin\java" --enable-native-access=javafx.graphics,org.xerial.sqlitejdbc --module-path "%~dp0lib" --module sluice.demo/sluice.demo.Main %*
