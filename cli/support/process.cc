// SPDX-License-Identifier: GPL-2.0-only
#include "process.h"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <fcntl.h>
#include <poll.h>
#include <sstream>
#include <sys/wait.h>
#include <system_error>
#include <unistd.h>
#include <utility>

#ifdef __linux__
#include <sys/prctl.h>
#elif defined(__APPLE__)
#include <climits>
#include <mach-o/dyld.h>
#endif

namespace ns3::hdr::cli
{

namespace fs = std::filesystem;

namespace
{

constexpr int CANNOT_EXECUTE = 127;

[[noreturn]] void
ThrowSystemError(const std::string& what)
{
    throw std::system_error(errno, std::generic_category(), what);
}

void
CloseOnce(int& descriptor)
{
    if (descriptor >= 0)
    {
        close(std::exchange(descriptor, -1));
    }
}

} // namespace

std::optional<fs::path>
FindProgram(const std::string& name)
{
    const char* path = std::getenv("PATH");
    std::istringstream folders(path ? path : "/usr/local/bin:/usr/bin:/bin");
    for (std::string folder; std::getline(folders, folder, ':');)
    {
        const fs::path file = fs::path(folder) / name;
        std::error_code ignored;
        if (fs::is_regular_file(file, ignored) && access(file.c_str(), X_OK) == 0)
        {
            return fs::absolute(file);
        }
    }
    return std::nullopt;
}

fs::path
FindThisProgram()
{
#ifdef __APPLE__
    std::array<char, PATH_MAX> name{};
    uint32_t size = name.size();
    const char* self = _NSGetExecutablePath(name.data(), &size) == 0 ? name.data() : "";
#else
    const char* self = "/proc/self/exe";
#endif
    std::error_code error;
    const fs::path file = fs::canonical(self, error);
    return error ? "hdr" : file;
}

ProcessResult
RunProgram(const std::vector<std::string>& command, const fs::path& folder)
{
    const std::string& name = command.at(0);
    const std::optional<fs::path> program =
        name.find('/') == std::string::npos ? FindProgram(name) : fs::absolute(name);
    if (!program || access(program->c_str(), X_OK) != 0)
    {
        throw std::runtime_error("cannot find the program " + name);
    }
    std::vector<char*> arguments;
    for (const std::string& word : command)
    {
        arguments.push_back(const_cast<char*>(word.c_str()));
    }
    arguments.push_back(nullptr);

    Pipe output;
    Pipe errors;
    const pid_t child = StartChild([&] {
        dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
        dup2(output.writeEnd, STDOUT_FILENO);
        dup2(errors.writeEnd, STDERR_FILENO);
        if (folder.empty() || chdir(folder.c_str()) == 0)
        {
            execv(program->c_str(), arguments.data());
        }
        std::perror(name.c_str());
        return CANNOT_EXECUTE;
    });
    output.CloseWriteEnd();
    errors.CloseWriteEnd();

    ProcessResult result;
    while (output.readEnd >= 0 || errors.readEnd >= 0)
    {
        std::array<pollfd, 2> ends = {{{output.readEnd, POLLIN, 0}, {errors.readEnd, POLLIN, 0}}};
        if (poll(ends.data(), ends.size(), -1) < 0 && errno != EINTR)
        {
            ThrowSystemError("cannot wait for " + name);
        }
        if (ends[0].revents != 0)
        {
            output.ReadSome(result.output);
        }
        if (ends[1].revents != 0)
        {
            errors.ReadSome(result.errors);
        }
    }
    result.exitCode = WaitForChild(child);
    return result;
}

pid_t
StartChild(const std::function<int()>& work)
{
    const pid_t parent = getpid();
    std::fflush(nullptr); // Or the child could write what is buffered a second time.
    const pid_t child = fork();
    if (child < 0)
    {
        ThrowSystemError("cannot start a process");
    }
    if (child > 0)
    {
        return child;
    }
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    // The child must never return or unwind into the parent's code.
    try
    {
        _exit(getppid() == parent ? work() : EXIT_FAILURE);
    }
    catch (const std::exception& error)
    {
        std::fprintf(stderr, "%s\n", error.what());
        _exit(EXIT_FAILURE);
    }
    catch (...)
    {
        std::fprintf(stderr, "a plug-in threw something that is not a std::exception\n");
        _exit(EXIT_FAILURE);
    }
}

int
WaitForChild(pid_t child)
{
    int status = 0;
    while (waitpid(child, &status, 0) < 0)
    {
        if (errno != EINTR)
        {
            ThrowSystemError("cannot wait for a process");
        }
    }
    return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

TemporaryFolder::TemporaryFolder()
{
    std::string pattern = fs::absolute(fs::temp_directory_path() / "hdr-XXXXXX").string();
    if (!mkdtemp(pattern.data()))
    {
        ThrowSystemError("cannot make the folder " + pattern);
    }
    m_path = pattern;
}

TemporaryFolder::~TemporaryFolder()
{
    std::error_code ignored;
    fs::remove_all(m_path, ignored);
}

Pipe::Pipe()
{
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0)
    {
        ThrowSystemError("cannot make a pipe");
    }
    for (const int end : ends)
    {
        fcntl(end, F_SETFD, FD_CLOEXEC);
    }
    readEnd = ends[0];
    writeEnd = ends[1];
}

Pipe::~Pipe()
{
    CloseReadEnd();
    CloseWriteEnd();
}

void
Pipe::CloseReadEnd()
{
    CloseOnce(readEnd);
}

void
Pipe::CloseWriteEnd()
{
    CloseOnce(writeEnd);
}

bool
Pipe::ReadSome(std::string& text)
{
    std::array<char, 16384> buffer;
    ssize_t count = 0;
    do
    {
        count = read(readEnd, buffer.data(), buffer.size());
    } while (count < 0 && errno == EINTR);
    if (count <= 0)
    {
        CloseReadEnd();
        return false;
    }
    text.append(buffer.data(), static_cast<size_t>(count));
    return true;
}

} // namespace ns3::hdr::cli
