// A JLex scanner for the tokens of java.cup.
import java_cup.runtime.Symbol;

%%

%class Scanner
%cup
%line
%char
%full
%state COMMENT, STRING

%{
  private final StringBuffer literal = new StringBuffer();

  private Symbol token(int kind) {
    return new Symbol(kind, yyline + 1, yychar, yytext());
  }
%}

%eofval{
  return token(sym.EOF);
%eofval}

LETTER=[A-Za-z_$\xc0-\xff]
DIGIT=[0-9]
HEX=[0-9a-fA-F]
DIGITS=({DIGIT}([0-9_]*{DIGIT})?)
EXPONENT=([eE][-+]?{DIGITS})
ESCAPE=(\\([btnfr\"'\\]|[0-3]?[0-7]?[0-7]|u+{HEX}{HEX}{HEX}{HEX}))

%%

<YYINITIAL> "abstract" { return token(sym.ABSTRACT); }
<YYINITIAL> "assert" { return token(sym.ASSERT); }
<YYINITIAL> "boolean" { return token(sym.BOOLEAN); }
<YYINITIAL> "break" { return token(sym.BREAK); }
<YYINITIAL> "byte" { return token(sym.BYTE); }
<YYINITIAL> "case" { return token(sym.CASE); }
<YYINITIAL> "catch" { return token(sym.CATCH); }
<YYINITIAL> "char" { return token(sym.CHAR); }
<YYINITIAL> "class" { return token(sym.CLASS); }
<YYINITIAL> "continue" { return token(sym.CONTINUE); }
<YYINITIAL> "default" { return token(sym.DEFAULT); }
<YYINITIAL> "do" { return token(sym.DO); }
<YYINITIAL> "double" { return token(sym.DOUBLE); }
<YYINITIAL> "else" { return token(sym.ELSE); }
<YYINITIAL> "extends" { return token(sym.EXTENDS); }
<YYINITIAL> "final" { return token(sym.FINAL); }
<YYINITIAL> "finally" { return token(sym.FINALLY); }
<YYINITIAL> "float" { return token(sym.FLOAT); }
<YYINITIAL> "for" { return token(sym.FOR); }
<YYINITIAL> "if" { return token(sym.IF); }
<YYINITIAL> "implements" { return token(sym.IMPLEMENTS); }
<YYINITIAL> "import" { return token(sym.IMPORT); }
<YYINITIAL> "instanceof" { return token(sym.INSTANCEOF); }
<YYINITIAL> "int" { return token(sym.INT); }
<YYINITIAL> "interface" { return token(sym.INTERFACE); }
<YYINITIAL> "long" { return token(sym.LONG); }
<YYINITIAL> "native" { return token(sym.NATIVE); }
<YYINITIAL> "new" { return token(sym.NEW); }
<YYINITIAL> "package" { return token(sym.PACKAGE); }
<YYINITIAL> "private" { return token(sym.PRIVATE); }
<YYINITIAL> "protected" { return token(sym.PROTECTED); }
<YYINITIAL> "public" { return token(sym.PUBLIC); }
<YYINITIAL> "return" { return token(sym.RETURN); }
<YYINITIAL> "short" { return token(sym.SHORT); }
<YYINITIAL> "static" { return token(sym.STATIC); }
<YYINITIAL> "strictfp" { return token(sym.STRICTFP); }
<YYINITIAL> "super" { return token(sym.SUPER); }
<YYINITIAL> "switch" { return token(sym.SWITCH); }
<YYINITIAL> "synchronized" { return token(sym.SYNCHRONIZED); }
<YYINITIAL> "this" { return token(sym.THIS); }
<YYINITIAL> "throw" { return token(sym.THROW); }
<YYINITIAL> "throws" { return token(sym.THROWS); }
<YYINITIAL> "transient" { return token(sym.TRANSIENT); }
<YYINITIAL> "try" { return token(sym.TRY); }
<YYINITIAL> "void" { return token(sym.VOID); }
<YYINITIAL> "volatile" { return token(sym.VOLATILE); }
<YYINITIAL> "while" { return token(sym.WHILE); }
<YYINITIAL> "(" { return token(sym.OPEN); }
<YYINITIAL> ")" { return token(sym.CLOSE); }
<YYINITIAL> "{" { return token(sym.BEGIN); }
<YYINITIAL> "}" { return token(sym.END); }
<YYINITIAL> "[" { return token(sym.OPEN_INDEX); }
<YYINITIAL> "]" { return token(sym.CLOSE_INDEX); }
<YYINITIAL> ";" { return token(sym.SEMICOLON); }
<YYINITIAL> "," { return token(sym.COMMA); }
<YYINITIAL> "." { return token(sym.DOT); }
<YYINITIAL> "..." { return token(sym.ELLIPSIS); }
<YYINITIAL> "?" { return token(sym.QUESTION); }
<YYINITIAL> ":" { return token(sym.COLON); }
<YYINITIAL> "=" { return token(sym.ASSIGN); }
<YYINITIAL> "||" { return token(sym.OR_ELSE); }
<YYINITIAL> "&&" { return token(sym.AND_THEN); }
<YYINITIAL> "|" { return token(sym.OR); }
<YYINITIAL> "^" { return token(sym.XOR); }
<YYINITIAL> "&" { return token(sym.AND); }
<YYINITIAL> "+" { return token(sym.PLUS); }
<YYINITIAL> "-" { return token(sym.MINUS); }
<YYINITIAL> "*" { return token(sym.STAR); }
<YYINITIAL> "!" { return token(sym.NOT); }
<YYINITIAL> "~" { return token(sym.COMPLEMENT); }
<YYINITIAL> "=="|"!=" { return token(sym.EQUALITY); }
<YYINITIAL> "<"|">"|"<="|">=" { return token(sym.ORDER); }
<YYINITIAL> "<<"|">>"|">>>" { return token(sym.SHIFT); }
<YYINITIAL> "/"|"%" { return token(sym.DIVIDE); }
<YYINITIAL> "++"|"--" { return token(sym.STEP); }
<YYINITIAL> ("-"|"+"|"*"|"/"|"%"|"&"|"|"|"^"|"<<"|">>"|">>>")"=" { return token(sym.UPDATE); }

<YYINITIAL> "true"|"false"|"null" { return token(sym.LITERAL); }
<YYINITIAL> ({DIGITS}|0[xX]{HEX}+|0[bB][01]+)[lL]? { return token(sym.LITERAL); }
<YYINITIAL> ({DIGITS}"."{DIGITS}?|"."{DIGITS}){EXPONENT}?[fFdD]? { return token(sym.LITERAL); }
<YYINITIAL> {DIGITS}({EXPONENT}[fFdD]?|[fFdD]) { return token(sym.LITERAL); }
<YYINITIAL> '([^'\\\n]|{ESCAPE})' { return token(sym.LITERAL); }
<YYINITIAL> {LETTER}({LETTER}|{DIGIT})* { return token(sym.IDENTIFIER); }

<YYINITIAL> \" { literal.setLength(0); yybegin(STRING); }
<STRING> [^\"\\\n]+|{ESCAPE} { literal.append(yytext()); }
<STRING> \" { yybegin(YYINITIAL); return new Symbol(sym.LITERAL, literal.toString()); }

<YYINITIAL> [\ \t\f\r\n]+|"//"[^\n]* { }
<YYINITIAL> "/*" { yybegin(COMMENT); }
<COMMENT> "*/" { yybegin(YYINITIAL); }
<COMMENT> [^*]+|"*" { }
<YYINITIAL, STRING> .|\n { return token(sym.error); }
