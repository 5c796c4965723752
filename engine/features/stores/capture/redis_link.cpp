#include "engine/features/stores/capture/redis_link.h"

#include "engine/core/text.h"

#include <fmt/format.h>
#include <hiredis/hiredis.h>

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>

#include <span>
#include <utility>

namespace cachescope {
namespace {

constexpr std::chrono::seconds serverPatience{10};

redisContext* connectTo(const ServerAddress& address)
{
    constexpr timeval patience{5, 0};
    return address.socketPath.empty() ? ::redisConnectWithTimeout(address.host.c_str(), address.port, patience)
                                      : ::redisConnectUnixWithTimeout(address.socketPath.c_str(), patience);
}

RedisReply replyFrom(const redisReply& raw)
{
    RedisReply reply;
    reply.isError = raw.type == REDIS_REPLY_ERROR;
    if (raw.str)
        reply.text = std::string_view(raw.str, raw.len);
    if (raw.type == REDIS_REPLY_INTEGER && raw.integer >= 0)
        reply.number = static_cast<std::uint64_t>(raw.integer);
    for (const redisReply* item : std::span(raw.element, raw.elements))
        reply.items.push_back(item->str ? std::string_view(item->str, item->len) : std::string_view());
    return reply;
}

} // namespace

std::string RedisReply::reason() const
{
    constexpr std::size_t longest = 120;
    const std::string_view words = text.value_or("");
    return printable(words.substr(0, std::min(words.find(", with args"), longest)));
}

RedisLink::RedisLink(const ServerAddress& address, const std::string& password)
    : m_context(connectTo(address), ::redisFree)
{
    if (!m_context || m_context->err != 0)
        throw InputError("cannot connect: " + printable(m_context ? m_context->errstr : "out of memory"));
    ::fcntl(descriptor(), F_SETFD, FD_CLOEXEC);
    ::redisSetTimeout(m_context.get(), {serverPatience.count(), 0});
    try {
        signIn(address, password);
    } catch (const LostConnection&) {
        throw InputError("does not answer as Redis does; if it wants TLS, which CacheScope does not speak, run a "
                         "tunnel such as stunnel");
    }
}

void RedisLink::signIn(const ServerAddress& address, const std::string& password)
{
    // The server's words are left out, since it may repeat the command.
    const auto refuseIfError = [](const RedisReply& reply) {
        if (reply.isError)
            throw InputError("refuses the password or the user, or wants no password");
    };
    if (!address.user.empty() && password.empty())
        throw PasswordNeeded("wants a password for that user");
    if (!address.user.empty())
        queue({"AUTH", address.user, password}, refuseIfError);
    else if (!password.empty())
        queue({"AUTH", password}, refuseIfError);
    queue({"PING"}, [](const RedisReply& reply) {
        if (reply.isError && reply.reason().starts_with("NOAUTH"))
            throw PasswordNeeded("wants a password");
        if (reply.isError && !reply.reason().starts_with("NOPERM"))
            throw InputError("refuses the connection: " + reply.reason());
    });
    settle();
}

int RedisLink::descriptor() const
{
    return m_context->fd;
}

bool RedisLink::isWaiting() const
{
    if (!m_awaited.empty() && m_unsent.empty() && std::chrono::steady_clock::now() > m_sentAt + serverPatience)
        throw LostConnection(fmt::format("the server gave no answer for {} s", serverPatience.count()));
    return !m_awaited.empty();
}

void RedisLink::queue(std::initializer_list<std::string_view> words, Take take)
{
    std::vector<const char*> starts;
    std::vector<std::size_t> lengths;
    for (const std::string_view word : words) {
        starts.push_back(word.empty() ? "" : word.data());
        lengths.push_back(word.size());
    }
    char* command = nullptr;
    const auto length =
        ::redisFormatCommandArgv(&command, static_cast<int>(words.size()), starts.data(), lengths.data());
    if (length < 0)
        throw std::bad_alloc();
    m_unsent.append(command, static_cast<std::size_t>(length));
    ::redisFreeCommand(command);
    m_awaited.push_back(std::move(take));
}

/// hiredis would write so that a closed socket ends the program with SIGPIPE.
void RedisLink::flush()
{
    if (m_unsent.empty())
        return;
    const std::string bytes = std::exchange(m_unsent, {});
    m_sentAt = std::chrono::steady_clock::now();
    for (std::string_view rest = bytes; !rest.empty();) {
        const ssize_t sent = ::send(descriptor(), rest.data(), rest.size(), MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            throw LostConnection(describeErrno(errno));
        rest.remove_prefix(sent < 0 ? 0 : static_cast<std::size_t>(sent));
    }
}

void RedisLink::receive(const Take& takeOther)
{
    for (bool isGood = ::redisBufferRead(m_context.get()) == REDIS_OK;;) {
        void* raw = nullptr;
        isGood = isGood && ::redisGetReplyFromReader(m_context.get(), &raw) == REDIS_OK;
        if (!isGood)
            throw LostConnection(printable(m_context->errstr));
        if (!raw)
            return;
        const std::unique_ptr<void, void (*)(void*)> owner(raw, ::freeReplyObject);
        const RedisReply reply = replyFrom(*static_cast<const redisReply*>(raw));
        if (!m_awaited.empty()) {
            const Take take = std::move(m_awaited.front());
            m_awaited.pop_front();
            if (take)
                take(reply);
        } else if (takeOther) {
            takeOther(reply);
        }
    }
}

void RedisLink::settle(const Take& takeOther)
{
    for (flush(); isWaiting(); flush()) {
        pollfd wanted{descriptor(), POLLIN, 0};
        if (::poll(&wanted, 1, 100) > 0)
            receive(takeOther);
    }
}

} // namespace cachescope
