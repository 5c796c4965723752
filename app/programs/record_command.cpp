#include "app/cli/commands.h"
#include "app/common_options.h"
#include "engine/core/atomic_file.h"
#include "engine/features/programs/recording/program.h"

#include <csignal>

namespace cachescope {
namespace {

class RecordCommand : public Command
{
public:
    void declare(Arguments arguments) override
    {
        using Text = const std::string&;
        arguments.positionals("PROGRAM", "After --, the program and its arguments", m_program.command, true);
        arguments.requiredOption("-o,--output", "FILE", "Where to save, usually NAME.csrec",
                                 [this](Text text) { m_output = text; });
        arguments.option("--function", "NAME", "Record only during the calls of this function",
                         [this](Text text) { m_program.onlyFunction = text; });
        arguments.examples("  cachescope-cli record -o sort.csrec -- sort -o /dev/null words.txt\n"
                           "  cachescope-cli record -o mul.csrec --function mul -- ./matrix 128\n\n"
                           "Compile with -g to have lines. Threads and exec are followed; forked children are not.");
    }

    int run() override
    {
        // The words that name files include the program, and what it reads.
        for (const std::string& word : m_program.command) {
            if (!word.empty())
                requireNotInput(m_output, word);
        }
        AtomicFile file(m_output);
        const std::unique_ptr<ProgramRecording> recording = recordProgram(m_program);
        // Ctrl+C is for the program, and what it has done until then is worth keeping.
        std::signal(SIGINT, SIG_IGN);
        std::vector<char> piece(1U << 20U);
        while (const auto count = recording->read(piece))
            file.write({piece.data(), *count});
        file.commit();
        TraceInfo info;
        info.name = m_output;
        info.warnings = recording->warnings;
        info.notes = recording->notes;
        reportRemarks(info);
        return 0;
    }

private:
    Program m_program;
    std::string m_output;
};

} // namespace

NamedCommand commands::record()
{
    return {"record", "Run a program, and save its memory references", std::make_shared<RecordCommand>()};
}

} // namespace cachescope
