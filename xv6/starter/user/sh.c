// The shell. A child process parses each line into a tree and runs it, so the
// shell itself never has anything to free or to undo.
//
//   list      = pipeline, then any number of (";" or "&") pipeline
//   pipeline  = command, then any number of "|" command
//   command   = words or "(" list ")", with any "<", ">" or ">>" file

#include "kernel/types.h"
#include "kernel/param.h"
#include "kernel/fcntl.h"
#include "kernel/stat.h"
#include "user/user.h"

#define MAX_LINE 512
#define BLANKS " \t\r\n"
#define OPERATORS "<>|&;()"

// An operator's token is its own character. These are the other tokens.
enum { END = 0, WORD = 256, APPEND };

struct redirection {
  int token;
  char *path;
  struct redirection *next;
};

struct command {
  enum { PROGRAM, GROUP, PIPE, SEQUENCE, BACKGROUND } kind;
  char *argv[MAXARG];               // of a PROGRAM
  struct command *left, *right;     // a GROUP and a BACKGROUND have only left
  struct redirection *redirections; // in the order written
};

// The parser looks one token ahead.
struct parser {
  char *rest;
  int token;
  char *word; // if the token is a WORD
};

__attribute__((noreturn)) static void fail(const char *format, const char *detail)
{
  fprintf(2, format, detail);
  exit(1);
}

static void *allocate(uint size)
{
  void *memory = malloc(size);

  if (memory == 0)
    fail("sh: out of memory\n", 0);
  return memset(memory, 0, size);
}

// ---- Parsing ----

static char *skip_blanks(char *text)
{
  while (strchr(BLANKS, *text))
    text++;
  return text;
}

static void advance(struct parser *parser)
{
  char *start = skip_blanks(parser->rest);
  int length = 0;

  if (*start == '\0') {
    parser->token = END;
  } else if (start[0] == '>' && start[1] == '>') {
    parser->token = APPEND;
    length = 2;
  } else if (strchr(OPERATORS, *start)) {
    parser->token = *start;
    length = 1;
  } else {
    while (start[length] != '\0' && !strchr(BLANKS OPERATORS, start[length]))
      length++;
    parser->token = WORD;
    parser->word = memcpy(allocate(length + 1), start, length);
  }
  parser->rest = start + length;
}

static int accept(struct parser *parser, int token)
{
  if (parser->token != token)
    return 0;
  advance(parser);
  return 1;
}

static struct command *new_command(int kind, struct command *left, struct command *right)
{
  struct command *command = allocate(sizeof *command);

  command->kind = kind;
  command->left = left;
  command->right = right;
  return command;
}

static void parse_redirections(struct parser *parser, struct command *command)
{
  struct redirection **last = &command->redirections;

  while (parser->token == '<' || parser->token == '>' || parser->token == APPEND) {
    while (*last != 0)
      last = &(*last)->next;
    *last = allocate(sizeof **last);
    (*last)->token = parser->token;
    advance(parser);
    (*last)->path = parser->word;
    if (!accept(parser, WORD))
      fail("sh: a redirection needs a file name\n", 0);
  }
}

static struct command *parse_list(struct parser *parser);

static struct command *parse_command(struct parser *parser)
{
  if (accept(parser, '(')) {
    struct command *group = new_command(GROUP, parse_list(parser), 0);
    if (!accept(parser, ')'))
      fail("sh: missing )\n", 0);
    parse_redirections(parser, group);
    return group;
  }

  struct command *program = new_command(PROGRAM, 0, 0);
  parse_redirections(parser, program);
  for (int argc = 0; parser->token == WORD; argc++) {
    if (argc == MAXARG - 1)
      fail("sh: too many arguments\n", 0);
    program->argv[argc] = parser->word;
    advance(parser);
    parse_redirections(parser, program);
  }
  return program;
}

static struct command *parse_pipeline(struct parser *parser)
{
  struct command *first = parse_command(parser);

  return accept(parser, '|') ? new_command(PIPE, first, parse_pipeline(parser)) : first;
}

static struct command *parse_list(struct parser *parser)
{
  struct command *first = parse_pipeline(parser);

  if (accept(parser, '&'))
    first = new_command(BACKGROUND, first, 0);
  else if (!accept(parser, ';'))
    return first;

  if (parser->token == END || parser->token == ')')
    return first;
  return new_command(SEQUENCE, first, parse_list(parser));
}

static struct command *parse_line(char *line)
{
  struct parser parser = {.rest = line};

  advance(&parser);
  struct command *list = parse_list(&parser);
  if (parser.token != END)
    fail("sh: syntax error\n", 0);
  return list;
}

// ---- Running ----

static int fork_or_fail(void)
{
  int pid = fork();

  if (pid < 0)
    fail("sh: fork failed\n", 0);
  return pid;
}

// Returns the exit status of one child, collecting any that die before it.
static int wait_for(int pid)
{
  int status = 1;
  int dead;

  do
    dead = wait(&status);
  while (dead != pid && dead >= 0);
  return status;
}

// open returns the lowest free descriptor, which is the one just closed.
static void redirect(struct redirection *redirection)
{
  static char skipped[512];
  int fd = redirection->token == '<' ? 0 : 1;
  int mode = redirection->token == '<'   ? O_RDONLY
             : redirection->token == '>' ? O_WRONLY | O_CREATE | O_TRUNC
                                         : O_RDWR | O_CREATE;
  struct stat status;

  close(fd);
  if (open(redirection->path, mode) != fd)
    fail("open %s failed\n", redirection->path);

  // There is no seek, so the way to the end of a file is to read it.
  if (redirection->token == APPEND && fstat(fd, &status) == 0 && status.type == T_FILE) {
    while (read(fd, skipped, sizeof skipped) > 0)
      continue;
  }
}

// The programs all live in /, and should work from any directory.
static int run_program(char **argv)
{
  if (argv[0] == 0)
    return 0;

  exec(argv[0], argv);
  if (!strchr(argv[0], '/')) {
    char *path = allocate(strlen(argv[0]) + 2);
    path[0] = '/';
    strcpy(path + 1, argv[0]);
    exec(path, argv);
  }
  fprintf(2, "exec %s failed\n", argv[0]);
  return 1;
}

static int run(struct command *command);

// Starts a child whose descriptor `fd`, 0 or 1, is that end of a pipe.
static int start_on_pipe(struct command *command, int ends[2], int fd)
{
  int pid = fork_or_fail();

  if (pid == 0) {
    close(fd);
    dup(ends[fd]);
    close(ends[0]);
    close(ends[1]);
    exit(run(command));
  }
  return pid;
}

static int run_pipe(struct command *writer, struct command *reader)
{
  int ends[2];

  if (pipe(ends) < 0)
    fail("sh: pipe failed\n", 0);
  int writer_pid = start_on_pipe(writer, ends, 1);
  int reader_pid = start_on_pipe(reader, ends, 0);

  // The reader sees the end of its input only when every write end is closed.
  close(ends[0]);
  close(ends[1]);

  int result = 1;
  for (int running = 2; running > 0;) {
    int status;
    int dead = wait(&status);
    if (dead == reader_pid)
      result = status;
    if (dead == reader_pid || dead == writer_pid || dead < 0)
      running--;
  }
  return result;
}

static int start(struct command *command)
{
  int pid = fork_or_fail();

  if (pid == 0)
    exit(run(command));
  return pid;
}

// Uses up the calling process: it either becomes a program, or is to exit with
// the status returned.
static int run(struct command *command)
{
  for (struct redirection *next = command->redirections; next != 0; next = next->next)
    redirect(next);

  switch (command->kind) {
  case PROGRAM:
    return run_program(command->argv);
  case GROUP:
    return run(command->left);
  case PIPE:
    return run_pipe(command->left, command->right);
  case SEQUENCE:
    wait_for(start(command->left));
    return run(command->right);
  case BACKGROUND:
    start(command->left); // init will collect it
    return 0;
  }
  return 1;
}

// ---- Reading lines ----

// cd cannot be a program: a child would change only its own directory.
// Returns whether the line was a cd.
static int try_cd(char *line)
{
  if (line[0] != 'c' || line[1] != 'd' || (line[2] != '\0' && !strchr(BLANKS, line[2])))
    return 0;

  char *path = skip_blanks(line + 2);
  for (int length = strlen(path); length > 0 && strchr(BLANKS, path[length - 1]); length--)
    path[length - 1] = '\0';
  if (chdir(*path != '\0' ? path : "/") < 0)
    fprintf(2, "cannot cd %s\n", path);
  return 1;
}

static void run_line(char *line)
{
  if (*line == '\0' || try_cd(line))
    return;

  int pid = fork();
  if (pid == 0)
    exit(run(parse_line(line)));
  if (pid < 0)
    fprintf(2, "sh: fork failed\n");
  else
    wait_for(pid);
}

// Did gets run out of room before the end of the line?
static int is_cut_short(char *line)
{
  return strlen(line) == MAX_LINE - 1 && line[MAX_LINE - 2] != '\n';
}

int main(void)
{
  static char line[MAX_LINE];

  while (1) {
    fprintf(2, "$ ");
    if (*gets(line, sizeof line) == '\0')
      return 0;

    if (!is_cut_short(line)) {
      run_line(skip_blanks(line));
      continue;
    }
    // Its tail must not be taken for another command.
    while (is_cut_short(line))
      gets(line, sizeof line);
    fprintf(2, "sh: line too long\n");
  }
}
