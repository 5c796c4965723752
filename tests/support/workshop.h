#pragma once

#include "tests/support/programs.h"
#include "tests/support/traces.h"

namespace cachescope::test {

/// A temporary folder in which a test compiles a program and records it.
class Workshop
{
public:
    Run shell(const QString& line) const { return run("sh", {"-c", line}, {}, m_folder.path()); }

    void write(const QString& name, std::string_view content) const { m_folder.write(name, content); }

    /// Compiles `source` to "p".
    void build(const QString& name, std::string_view source, const QString& options = {}) const
    {
        m_folder.write(name, source);
        const Run compiler =
            shell(QString("%1 -g -O1 -o p %2 %3").arg(name.endsWith(".c") ? "cc" : "c++", name, options));
        if (compiler.status != 0)
            qFatal("%s", qPrintable(compiler.errors));
    }

    Run record(const QString& command = "./p", const QString& options = {}) const
    {
        return shell("cachescope-cli record -o r.csrec " + options + " -- " + command);
    }

    QByteArray read(const QString& name) const { return contentOf(m_folder.filePath(name)); }

private:
    Scratch m_folder;
};

} // namespace cachescope::test
