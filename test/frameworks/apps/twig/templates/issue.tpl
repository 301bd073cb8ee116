Issue {$issue->getNumber()}{* {$issue->getSeason()} *}
