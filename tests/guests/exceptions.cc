// Streams, thread-local objects and exceptions, also one thrown out of a signal handler.
#include <csignal>
#include <fstream>
#include <iostream>
#include <stdexcept>
#include <string>

namespace
{

struct Noisy {
    const char *name;
    ~Noisy()
    {
        std::cout << "destroyed " << name << '\n';
    }
};

thread_local Noisy local{"thread-local"};
int *volatile nowhere;

void throw_from_plain_handler(int)
{
    throw std::runtime_error("from a plain handler");
}

void throw_from_info_handler(int, siginfo_t *, void *)
{
    throw std::runtime_error("from an info handler");
}

void fault_under(struct sigaction action)
{
    action.sa_flags |= SA_NODEFER;
    sigaction(SIGSEGV, &action, nullptr);
    try {
        Noisy guard{"guard"};
        *nowhere = 1;
    } catch (const std::exception &error) {
        std::cout << "caught " << error.what() << '\n';
    }
}

} // namespace

int main()
{
    std::ofstream("words.txt") << "alpha " << 21264 << '\n';
    std::string word;
    int number = 0;
    std::ifstream("words.txt") >> word >> number;
    std::cout << word << ' ' << number << ' ' << local.name << '\n';

    struct sigaction action = {};
    action.sa_handler = throw_from_plain_handler;
    fault_under(action);
    action.sa_sigaction = throw_from_info_handler;
    action.sa_flags = SA_SIGINFO;
    fault_under(action);
}
