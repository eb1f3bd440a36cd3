insert into book (id, author, title) values (1, 'Austen', 'Emma');
insert into book (id, author, title) values (2, 'Austen', 'Persuasion');
insert into book (id, author, title) values (3, 'Joyce', 'Ulysses');
