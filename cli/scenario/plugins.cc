// SPDX-License-Identifier: GPL-2.0-only
#include "plugins.h"

#include "cli/support/process.h"
#include "cli/support/text.h"
#include "named-keys.h"

#include "ns3/hdr-error.h"

#include <cstring>
#include <dlfcn.h>
#include <set>
#include <sys/resource.h>
#include <unistd.h>

namespace ns3::hdr::cli
{
namespace
{

std::vector<std::filesystem::path> g_pluginFiles;
std::set<std::string> g_pluginDigests;

void
OpenLibrary(const std::filesystem::path& file)
{
    if (dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL) == nullptr)
    {
        std::string cause = dlerror();
        io::ReplaceAll(cause, file.string() + ": ", "");
        throw InputError(cause);
    }
}

/// A library that is cut short, or registers a TypeId that ns-3 has, kills the process that loads
/// it. So a child tries first.
void
TryLibrary(const std::filesystem::path& file)
{
    Pipe complaints;
    const pid_t child = StartChild([&] {
        const rlimit noCore{0, 0};
        setrlimit(RLIMIT_CORE, &noCore);
        dup2(complaints.writeEnd, STDOUT_FILENO);
        dup2(complaints.writeEnd, STDERR_FILENO);
        OpenLibrary(file);
        return EXIT_SUCCESS;
    });
    complaints.CloseWriteEnd();
    std::string cause;
    while (complaints.ReadSome(cause))
    {
    }
    const int status = WaitForChild(child);
    cause = cause.empty() && status > 128 ? strsignal(status - 128) : io::Trim(cause);
    Require(!io::Contains(cause, "twice the same uid"),
            "it registers a TypeId whose name is taken; rename it, or build it against this hdr");
    Require(status == 0, "cannot be loaded: " + Printable(cause));
}

} // namespace

void
LoadPlugin(const std::filesystem::path& file)
try
{
    std::error_code unknown;
    Require(std::filesystem::is_regular_file(file, unknown), "no such file");
    // Given a bare name, dlopen would search the system's folders.
    const std::filesystem::path path = std::filesystem::absolute(file);
    if (!g_pluginDigests.insert(DigestToString(DigestFile(path))).second)
    {
        return;
    }
    const size_t known = CountNamedClasses();
    TryLibrary(path);
    OpenLibrary(path);
    Require(CountNamedClasses() > known,
            "it registers no new protocol, law or rule; a class needs a name of its own, "
            "SetParent, AddConstructor and NS_OBJECT_ENSURE_REGISTERED");
    g_pluginFiles.push_back(path);
}

catch (const InputError& error)
{
    throw InputError("--plugin " + Printable(file.string()) + ": " + error.what());
}

std::vector<std::filesystem::path>
ListPlugins()
{
    return g_pluginFiles;
}

std::string
DigestPlugins()
{
    return Join({g_pluginDigests.begin(), g_pluginDigests.end()}, " ");
}

} // namespace ns3::hdr::cli
