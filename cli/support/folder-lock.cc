// SPDX-License-Identifier: GPL-2.0-only
#include "folder-lock.h"

#include "files.h"
#include "text.h"

#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <ostream>
#include <sys/stat.h>
#include <thread>
#include <unistd.h>

namespace ns3::hdr::cli
{

namespace fs = std::filesystem;

namespace
{

constexpr std::chrono::hours LONGEST_HOLD{1};
constexpr std::chrono::milliseconds FIRST_PAUSE{5};
constexpr std::chrono::milliseconds LONGEST_PAUSE{1000};
constexpr std::chrono::seconds SILENT_WAIT{5};

/// Such as "@node7.4026531836". Containers may share a host's name and yet not see each other's
/// processes, so it ends with the namespace of process numbers, where the system has those.
std::string
NameMachine()
{
    std::array<char, 256> host{};
    gethostname(host.data(), host.size() - 1);
    struct stat space = {};
    stat("/proc/self/ns/pid", &space);
    return "@" + std::string(host.data()) + "." + std::to_string(space.st_ino);
}

bool
IsAbandoned(const fs::path& holder)
{
    const std::string name = holder.filename().string();
    if (io::EndsWith(name, NameMachine()) && kill(std::atoi(name.c_str()), 0) != 0 &&
        errno == ESRCH)
    {
        return true;
    }
    std::error_code gone;
    const fs::file_time_type taken = fs::last_write_time(holder, gone);
    return !gone && fs::file_time_type::clock::now() - taken > LONGEST_HOLD;
}

/// The name of the lock's holder. Empty if there is none, or it was abandoned and is now broken.
std::string
FindLivingHolder(const fs::path& lock)
{
    std::error_code gone;
    const fs::directory_iterator holder(lock, gone);
    if (holder != fs::directory_iterator())
    {
        if (!IsAbandoned(*holder))
        {
            return holder->path().filename().string();
        }
        fs::remove(*holder);
    }
    rmdir(lock.c_str()); // Some file systems do not rename onto an empty folder.
    return "";
}

} // namespace

FolderLock::FolderLock(const fs::path& folder, std::ostream& err)
    : m_lock(folder / LOCK_FOLDER),
      m_holder(m_lock.GetPath() /
               (std::to_string(getpid()) + "." + MakeUniqueName() + NameMachine()))
{
    std::chrono::milliseconds waited{0};
    bool told = false;
    for (auto pause = FIRST_PAUSE; !TryToTake(); pause = std::min(2 * pause, LONGEST_PAUSE))
    {
        const std::string holder = FindLivingHolder(m_lock.GetPath());
        if (!told && waited >= SILENT_WAIT)
        {
            told = true;
            err << "hdr: waiting for another hdr (" + Printable(holder) +
                       ") to finish writing in " + folder.string() + "; if it was killed, remove " +
                       m_lock.GetPath().string() + '\n';
        }
        std::this_thread::sleep_for(pause);
        waited += pause;
    }
    RemovePartialFiles(folder);
}

bool
FolderLock::TryToTake() const
{
    const Transient prepared(m_lock.GetPath().string() + "." + MakeUniqueName());
    const Transient holder(prepared.GetPath() / m_holder.GetPath().filename());
    MakeFolder(prepared.GetPath());
    OverwriteFile(holder.GetPath(), "");
    std::error_code error;
    fs::rename(prepared.GetPath(), m_lock.GetPath(), error);
    // Over NFS, a rename whose answer was lost is repeated, and then fails though it was done.
    if (!error || fs::exists(m_holder.GetPath()))
    {
        return true;
    }
    if (error != std::errc::directory_not_empty && error != std::errc::file_exists &&
        !fs::is_directory(m_lock.GetPath()))
    {
        throw std::system_error(error, "cannot write " + m_lock.GetPath().string());
    }
    return false;
}

} // namespace ns3::hdr::cli
