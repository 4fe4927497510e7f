create table if not exists account (
    name varchar(32) primary key,
    password_hash varchar(100) not null
);

create table if not exists login_session (
    token_hash char(64) primary key,
    account varchar(32) not null references account,
    expires_at timestamp with time zone not null
);

create table if not exists audit_entry (
    id bigint generated always as identity primary key,
    account varchar(32) not null references account,
    action varchar(40) not null,
    request_id uuid not null,
    requested_at timestamp with time zone not null
);
