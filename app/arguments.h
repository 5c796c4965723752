#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace CLI { // NOLINT(readability-identifier-naming): the library's name
class App;
} // namespace CLI

namespace cachescope {

/// Declares a command's arguments. It keeps the parsing library, which is slow to compile, in one file.
class Arguments
{
public:
    /// Throws UsageError if the value is no good.
    using Take = std::function<void(const std::string&)>;

    explicit Arguments(CLI::App& app, std::string group = "Options")
        : m_app(app)
        , m_group(std::move(group))
    {
    }

    /// The same command, with another heading in its help.
    Arguments under(std::string heading) const { return Arguments(m_app, std::move(heading)); }

    void option(const std::string& name, const std::string& valueName, const std::string& help, const Take& take);
    void requiredOption(const std::string& name, const std::string& valueName, const std::string& help,
                        const Take& take);
    /// For an option that may be given several times.
    void repeatedOption(const std::string& name, const std::string& valueName, const std::string& help,
                        const Take& take);
    void flag(const std::string& name, const std::string& help, const std::function<void()>& set);
    void positional(const std::string& name, const std::string& help, std::string& value);
    void positionals(const std::string& name, const std::string& help, std::vector<std::string>& values, bool required);
    void examples(const std::string& lines);

private:
    CLI::App& m_app;
    std::string m_group;
};

class Command
{
public:
    virtual ~Command() = default;

    virtual void declare(Arguments arguments) = 0;
    /// Gives the exit status, or throws.
    virtual int run() = 0;
};

struct NamedCommand
{
    /// Empty for a program without subcommands.
    std::string name;
    std::string summary;
    std::shared_ptr<Command> command;
};

/// Parses, runs, and turns errors into a message and the exit status: 1 for bad input, 2 for bad usage.
int runProgram(const NamedCommand& program, const std::vector<NamedCommand>& subcommands, int argc, char** argv);

} // namespace cachescope
