// SPDX-License-Identifier: GPL-2.0-only
#include "cli/commands/commands.h"
#include "cli/commands/workers.h"
#include "cli/support/process.h"
#include "cli/support/text.h"

#include "ns3/hdr-error.h"

#include <cerrno>
#include <csignal>
#include <cstring>
#include <fcntl.h>
#include <iostream>
#include <sstream>
#include <unistd.h>

namespace ns3::hdr::cli
{
namespace
{

constexpr int EXIT_BAD_INPUT = 2;

/// These variables would change results, and no output would record them. ns-3 reads them as its
/// libraries load, so only a new start is free of them.
void
RestartWithoutNs3Defaults(char** argv)
{
    bool found = false;
    for (const char* name : {"NS_ATTRIBUTE_DEFAULT", "NS_GLOBAL_VALUE"})
    {
        if (const char* value = std::getenv(name); value != nullptr && *value != '\0')
        {
            Warn(std::cerr,
                 name + std::string(" is ignored, so that the scenario alone decides the result; "
                                    "use --set, or write a script"));
            unsetenv(name);
            found = true;
        }
    }
    if (found)
    {
        execvp(FindThisProgram().c_str(), argv);
        throw std::runtime_error("cannot start again without it; unset it");
    }
}

int
Complain(const std::string& message, int status)
{
    std::cerr << "hdr: " + message + '\n';
    return status;
}

int
RunAndCatch(int argc, char** argv, std::ostream& out)
try
{
    RestartWithoutNs3Defaults(argv);
    Dispatch(argc, argv, out);
    return EXIT_SUCCESS;
}

catch (const InputError& error)
{
    return Complain(error.what(), EXIT_BAD_INPUT);
}

catch (const Interrupted& interruption)
{
    Complain(interruption.what(), EXIT_FAILURE);
    std::raise(interruption.GetSignal()); // So that a calling script stops too.
    return EXIT_FAILURE;
}

catch (const std::bad_alloc&)
{
    return Complain("out of memory", EXIT_FAILURE);
}

catch (const std::exception& error)
{
    return Complain(error.what(), EXIT_FAILURE);
}

catch (...)
{
    return Complain("a plug-in threw something that is not a std::exception", EXIT_FAILURE);
}

/// Makes every failed write an error that can be reported, and not a signal or a stray write.
void
PrepareStreams()
{
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    std::signal(SIGCHLD, SIG_DFL); // If the caller had it ignored, no child could be waited for.
    for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    {
        if (fcntl(descriptor, F_GETFD) < 0)
        {
            open("/dev/null", O_RDONLY); // Or the next file to be opened would take its place.
        }
    }
}

int
Main(int argc, char** argv)
{
    PrepareStreams();
    std::ostringstream out;
    const int status = RunAndCatch(argc, argv, out);
    if (!(std::cout << out.str() << std::flush))
    {
        return Complain(std::string("cannot write to standard output: ") + std::strerror(errno),
                        EXIT_FAILURE);
    }
    return status;
}

} // namespace
} // namespace ns3::hdr::cli

int
main(int argc, char** argv)
{
    return ns3::hdr::cli::Main(argc, argv);
}
