#include "app/arguments.h"

#include "app/progress_line.h"
#include "engine/core/errors.h"
#include "engine/core/text.h"
#include "engine/session/messages/setting_names.h"

#include <CLI/CLI.hpp>

#include <csignal>
#include <iostream>

namespace cachescope {
namespace {

constexpr int badInput = 1;
constexpr int badUsage = 2;

CLI::Option* addOption(CLI::App& app, const std::string& name, const std::string& help, const Arguments::Take& take)
{
    const auto takeNamed = [name, take](const std::string& value) {
        try {
            take(value);
        } catch (const UsageError& error) {
            throw UsageError(name.substr(name.find("--")) + ": " + error.what());
        }
    };
    return app.add_option_function<std::string>(name, takeNamed, help)->take_last();
}

int parseAndRun(const NamedCommand& program, const std::vector<NamedCommand>& subcommands, int argc, char** argv)
{
    CLI::App app(program.summary, program.name);
    app.set_version_flag("--version", program.name + " " CACHESCOPE_VERSION);
    app.get_formatter()->column_width(28);
    for (const NamedCommand& sub : subcommands)
        sub.command->declare(Arguments(*app.add_subcommand(sub.name, sub.summary)));
    program.command->declare(Arguments(app));
    app.require_subcommand(0, 1);
    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& success) {
        return app.exit(success);
    } catch (const CLI::ParseError& error) {
        throw UsageError(printable(error.what()) + "; see --help");
    }
    for (const NamedCommand& sub : subcommands) {
        if (app.got_subcommand(sub.name))
            return sub.command->run();
    }
    if (!subcommands.empty())
        std::cerr << app.help();
    return program.command->run();
}

} // namespace

void Arguments::option(const std::string& name, const std::string& valueName, const std::string& help, const Take& take)
{
    addOption(m_app, name, help, take)->type_name(valueName)->group(m_group);
}

void Arguments::requiredOption(const std::string& name, const std::string& valueName, const std::string& help,
                               const Take& take)
{
    addOption(m_app, name, help, take)->type_name(valueName)->group(m_group)->required();
}

void Arguments::repeatedOption(const std::string& name, const std::string& valueName, const std::string& help,
                               const Take& take)
{
    const auto takeEach = [take](const std::vector<std::string>& values) {
        std::for_each(values.begin(), values.end(), take);
    };
    m_app.add_option_function<std::vector<std::string>>(name, takeEach, help)
        ->allow_extra_args(false)
        ->type_name(valueName)
        ->group(m_group);
}

void Arguments::flag(const std::string& name, const std::string& help, const std::function<void()>& set)
{
    m_app.add_flag_callback(name, set, help)->group(m_group);
}

void Arguments::positional(const std::string& name, const std::string& help, std::string& value)
{
    m_app.add_option(name, value, help)->type_name("")->required();
}

void Arguments::positionals(const std::string& name, const std::string& help, std::vector<std::string>& values,
                            bool required)
{
    m_app.add_option(name, values, help)->type_name("")->required(required);
}

void Arguments::examples(const std::string& lines)
{
    m_app.footer("Examples:\n" + lines);
}

int runProgram(const NamedCommand& program, const std::vector<NamedCommand>& subcommands, int argc, char** argv)
{
    const auto complain = [&](const std::string& message, int status) {
        std::cerr << program.name << ": " << message << '\n';
        return status;
    };
    // Past a file-size limit, a write should fail with a message rather than end the process.
    std::signal(SIGXFSZ, SIG_IGN);
    try {
        const ProgressLine progress;
        return parseAndRun(program, subcommands, argc, argv);
    } catch (const UsageError& error) {
        return complain(withFlags(error), badUsage);
    } catch (const Problem& error) {
        return complain(withFlags(error), badInput);
    } catch (const std::bad_alloc&) {
        return complain("out of memory; lower --memory so that data goes to disk sooner, or use --sample", badInput);
    } catch (const std::exception& error) {
        return complain(error.what(), badInput);
    }
}

} // namespace cachescope
