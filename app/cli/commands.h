#pragma once

#include "app/arguments.h"

// Each command is defined in the file of its name, in this folder or in its feature's.
namespace cachescope::commands {
NamedCommand info();
NamedCommand reuse();
NamedCommand mrc();
NamedCommand wss();
NamedCommand advise();
NamedCommand policies();
NamedCommand hot();
NamedCommand steps();
NamedCommand capture();
NamedCommand record();
NamedCommand cpu();
NamedCommand diagnose();
NamedCommand generate();
NamedCommand analyze();
NamedCommand summarize();
} // namespace cachescope::commands
