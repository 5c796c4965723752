#pragma once

#include "engine/core/descriptor.h"
#include "engine/core/signal_cleanup.h"

#include <optional>
#include <stdexcept>
#include <string>

namespace cachescope {

class WriteError : public std::runtime_error
{
public:
    using std::runtime_error::runtime_error;
};

/// A file that appears whole or not at all: until commit(), any older file of that name is untouched.
class AtomicFile
{
public:
    explicit AtomicFile(std::string path);
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;
    ~AtomicFile();

    void write(std::string_view bytes);
    void commit();

private:
    void openDraft(unsigned mode);
    [[noreturn]] void fail() const;

    std::string m_path;
    /// The temporary name that commit() renames to m_path. Empty for a device or a pipe, which is written directly, and
    /// after commit().
    std::string m_draftPath;
    /// Set while a file exists at m_draftPath.
    std::optional<RemovedOnSignal> m_namedDraft;
    Descriptor m_file;
};

void writeFileAtomically(const std::string& path, std::string_view bytes);

/// Throws WriteError if `path` could not be written. Changes nothing.
void requireWritable(const std::string& path);

/// Throws UsageError if the two paths name the same file. An empty `inputPath` stands for standard input.
void requireNotInput(const std::string& path, const std::string& inputPath);

} // namespace cachescope
