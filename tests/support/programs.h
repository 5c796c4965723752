#pragma once

#include <QProcess>
#include <QTest>

namespace cachescope::test {

struct Run
{
    int status = -1;
    QString output;
    QString errors;
};

/// Runs a program with no display, and with the built programs first on the PATH.
inline Run run(const QString& program, const QStringList& arguments, const QByteArray& input = {},
               const QString& folder = {})
{
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    for (const char* name : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"})
        environment.remove(name);
    environment.insert("PATH", PROGRAM_DIR ":" + environment.value("PATH"));
    QProcess process;
    process.setProcessEnvironment(environment);
    process.setWorkingDirectory(folder);
    process.start(program.startsWith("cachescope") ? PROGRAM_DIR "/" + program : program, arguments);
    process.write(input);
    process.closeWriteChannel();
    const bool ended = process.waitForFinished(120'000) && process.exitStatus() == QProcess::NormalExit;
    return {ended ? process.exitCode() : -1, process.readAllStandardOutput(), process.readAllStandardError()};
}

inline Run cli(const QString& arguments, const QByteArray& input = {})
{
    return run("cachescope-cli", QProcess::splitCommand(arguments), input);
}

/// The long options in a help text that the manual page lacks.
inline QStringList undocumentedOptions(const QString& help, QString manual)
{
    manual.replace("\\-", "-");
    QStringList missing;
    for (const QRegularExpressionMatch& option : QRegularExpression("--[a-z0-9-]+").globalMatch(help)) {
        if (!manual.contains(QRegularExpression(option.captured() + "(?![a-z0-9-])")))
            missing.append(option.captured());
    }
    return missing;
}

} // namespace cachescope::test
