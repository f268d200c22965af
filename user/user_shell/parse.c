/* The grammar:

       line     = { pipeline ( ";" | "&" | "&&" | "||" ) } [ pipeline ] [ "#" comment ]
       pipeline = command { "|" command }
       command  = { word | "<" word | [ "1" | "2" ] ( ">" word | ">>" word | ">&1" | ">&2" ) }

   In a word, '...' keeps everything, "..." keeps all but \" and \\, and a backslash keeps the next character. */
#include <string.h>
#include <unistd.h>

#include "shell.h"

#define SPELL(number) #number
#define TEXT_OF(limit) SPELL(limit)

struct parser {
    const char *next;
    char *text; /* where the next word's characters go; no word is longer than its spelling */
    char **words; /* where the next argument goes */
    int word_count;
    const char *problem;
};

static void skip_blanks(struct parser *parser) {
    parser->next += strspn(parser->next, " \t");
    if (*parser->next == '#') {
        parser->next += strlen(parser->next);
    }
}

static bool accept(struct parser *parser, const char *token) {
    bool found = strncmp(parser->next, token, strlen(token)) == 0;
    parser->next += found ? strlen(token) : 0;
    return found;
}

static bool ends_word(char c) {
    return c == '\0' || strchr(" \t|&;<>", c);
}

/* Returns NULL if no word comes next. */
static char *parse_word(struct parser *parser) {
    skip_blanks(parser);
    if (ends_word(*parser->next)) {
        return NULL;
    }
    char *word = parser->text;
    char quote = 0;
    while (quote ? *parser->next != '\0' : !ends_word(*parser->next)) {
        char c = *parser->next++;
        char following = *parser->next;
        if (quote ? c == quote : c == '"' || c == '\'') {
            quote ^= c;
        } else if (c == '\\' && (quote ? quote == '"' && (following == '"' || following == '\\') : following != '\0')) {
            *parser->text++ = *parser->next++;
        } else {
            *parser->text++ = c;
        }
    }
    *parser->text++ = '\0';
    if (quote) {
        parser->problem = "a quote is not closed";
    }
    return word;
}

static void parse_target(struct parser *parser, struct redirection *redirection) {
    bool is_output = redirection->fd != STDIN_FILENO;
    if (is_output && accept(parser, "&")) {
        redirection->other_fd = accept(parser, "1") ? STDOUT_FILENO : accept(parser, "2") ? STDERR_FILENO : -1;
        if (redirection->other_fd < 0 || !ends_word(*parser->next)) {
            parser->problem = "1 or 2 must follow >&";
        }
        return;
    }
    redirection->appends = is_output && accept(parser, ">");
    redirection->file = parse_word(parser);
    if (redirection->file == NULL) {
        parser->problem = "a file name must follow < or >";
    }
}

/* Returns false if no redirection comes next. */
static bool parse_redirection(struct parser *parser, struct command *command) {
    skip_blanks(parser);
    int fd = accept(parser, "<")                      ? STDIN_FILENO
        : accept(parser, ">") || accept(parser, "1>") ? STDOUT_FILENO
        : accept(parser, "2>")                        ? STDERR_FILENO
                                                      : -1;
    if (fd < 0) {
        return false;
    }
    for (int i = 0; i < command->redirection_count; i++) {
        if (command->redirections[i].fd == fd) {
            parser->problem = "a command redirects the same stream twice";
            return true;
        }
    }
    struct redirection *redirection = &command->redirections[command->redirection_count++];
    redirection->fd = fd;
    parse_target(parser, redirection);
    return true;
}

static void parse_command(struct parser *parser, struct command *command) {
    *command = (struct command){.argv = parser->words};
    while (parser->problem == NULL) {
        if (parse_redirection(parser, command)) {
            continue;
        }
        char *word = parse_word(parser);
        if (word == NULL) {
            break;
        }
        if (parser->word_count++ == MAX_WORDS) {
            parser->problem = "a pipeline has at most " TEXT_OF(MAX_WORDS) " words";
        } else {
            *parser->words++ = word;
        }
    }
    *parser->words++ = NULL;
    if (parser->problem == NULL && command->argv[0] == NULL) {
        parser->problem = "a command is missing beside | & ; < or >";
    }
}

const char *parse_pipeline(const char **line, struct pipeline *pipeline) {
    struct parser parser = {.next = *line, .text = pipeline->text, .words = pipeline->words};
    pipeline->count = 0;
    pipeline->ending = THEN;
    skip_blanks(&parser);
    for (bool more = *parser.next != '\0'; more && parser.problem == NULL;) {
        if (pipeline->count == MAX_COMMANDS) {
            return "a pipeline has at most " TEXT_OF(MAX_COMMANDS) " commands";
        }
        parse_command(&parser, &pipeline->commands[pipeline->count++]);
        more = false;
        if (accept(&parser, "&&")) {
            pipeline->ending = IF_SUCCESS;
        } else if (accept(&parser, "||")) {
            pipeline->ending = IF_FAILURE;
        } else if (accept(&parser, "&")) {
            pipeline->ending = IN_BACKGROUND;
        } else if (!accept(&parser, ";")) {
            more = accept(&parser, "|");
        }
    }
    *line = parser.next;
    return parser.problem;
}
